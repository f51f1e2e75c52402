select
    purchase_date, retailer, order_id, store_name,
    items_total, fees_total, unallocated_discount, tax, unexplained, order_total,
    matched_discount, store_number, source, raw_order_path, notes
from {{ ref('orders') }}
