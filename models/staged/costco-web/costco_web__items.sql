{{ select_items('costco-web') }}
