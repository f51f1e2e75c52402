{{ normalize_items('giant-web', ['item_name', 'category']) }}
