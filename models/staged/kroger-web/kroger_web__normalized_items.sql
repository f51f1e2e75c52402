{{ normalize_items('kroger-web', ['item_name', 'item_description']) }}
