-- A value that could not be read is left blank. This names its order and file.
{{ config(severity='warn') }}

select source, order_id, notes, raw_order_path
from {{ ref('orders') }}
where notes is not null
order by source, order_id
