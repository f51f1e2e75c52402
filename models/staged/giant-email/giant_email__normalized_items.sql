{{ normalize_items('giant-email', ['item_name', 'category']) }}
