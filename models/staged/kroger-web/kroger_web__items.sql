{{ select_items('kroger-web') }}
