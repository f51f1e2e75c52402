{{ config(materialized='view') }}

with written as (
    select
        * replace (
            if(size_value = 'none', '0', size_value) as size_value,
            if(size_value = 'none', 'none', nullif(size_unit, 'none')) as size_unit,
            if(pack_qty = 'none', '0', pack_qty) as pack_qty
        ),
        size_value is distinct from 'none' and (size_value is null) != (nullif(size_unit, 'none') is null) as is_half_size
    from {{ source('review', 'item_corrections') }}
)

select
    cast(sheet_line as integer) as sheet_line,
    normalized_item_id,
    case when not is_half_size then cast(size_value as decimal(18, 4)) end as size_value,
    case when not is_half_size then size_unit end as size_unit,
    cast(pack_qty as integer) as pack_qty,
    cast(is_fee as boolean) as is_fee,
    nullif(
        concat_ws('; ', unread_cells, case when is_half_size then 'a size needs both size_value and size_unit' end), ''
    ) as unread_cells
from written
