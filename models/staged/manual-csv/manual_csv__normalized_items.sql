{{ normalize_items('manual-csv', ['item_name', 'item_description']) }}
