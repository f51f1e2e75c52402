{{ normalize_items('costco-web', ['item_name', 'item_description', 'category_id']) }}
