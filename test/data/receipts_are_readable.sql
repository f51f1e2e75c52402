{{ config(severity='warn') }}

select source, order_id, notes, raw_order_path
from {{ ref('orders') }}
where notes is not null
order by source, order_id
