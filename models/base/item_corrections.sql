{{ config(materialized='view') }}

with correction_rows as (
    select * from {{ ref('item_correction_rows') }}
    where normalized_item_id is not null
),

-- Several rows for one item add up. Where they disagree, that field is left uncorrected.
agreed as (
    select
        normalized_item_id,
        count(distinct size_value || size_unit) as sizes,
        case when sizes = 1 then min(size_value) end as size_value,
        case when sizes = 1 then min(size_unit) end as size_unit,
        case when min(pack_qty) = max(pack_qty) then min(pack_qty) end as pack_qty,
        case when min(is_fee) = max(is_fee) then min(is_fee) end as is_fee
    from correction_rows
    group by normalized_item_id
)

select normalized_item_id, size_value, size_unit, pack_qty, is_fee
from agreed
where size_value is not null or pack_qty is not null or is_fee is not null
