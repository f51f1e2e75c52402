with items as (
    select normalized_item_id, retailer, upc, {{ barcode_digits('upc') }} as digits
    from {{ ref('items') }}
)

select
    normalized_item_id,
    retailer,
    unnest({{ barcode_keys('digits') }}) as barcode_key,
    {{ is_store_barcode('upc', 'digits') }} as is_store_local
from items
where digits is not null
