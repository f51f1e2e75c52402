{{ config(severity='warn') }}

select normalized_item_id, detail
from {{ ref('review_queue') }}
where queue_type = 'catalog_cleanup' and is_open and reason_code not in ('duplicate_product', 'unreadable_date')
order by queue_position
