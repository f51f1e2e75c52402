{{ select_items('giant-web') }}
