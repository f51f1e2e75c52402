select
    {{ store_id() }} as store_id,
    retailer,
    store_number,
    store_name,
    store_city,
    store_state
from {{ ref('orders') }}
qualify row_number() over (
    partition by store_id order by store_name is null, purchase_date desc nulls last, order_id desc
) = 1
