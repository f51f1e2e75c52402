{{ select_orders('manual-csv', 'unlisted_discount') }}
