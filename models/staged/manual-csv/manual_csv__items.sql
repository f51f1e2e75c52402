{{ select_items('manual-csv') }}
