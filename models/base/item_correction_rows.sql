{{ config(materialized='view') }}

with written as (
    select * from {{ source('review', 'item_corrections') }}
),

typed as (
    select
        sheet_line,
        nullif({{ typed_number('size_value') }}, 0) as size_value,
        {{ typed_unit('size_unit') }} as size_unit,
        {{ typed_count('pack_qty') }} as pack_qty,
        {{ typed_flag('is_fee') }} as is_fee
    from written
)

select
    cast(sheet_line as integer) as sheet_line,
    written.normalized_item_id,
    case when typed.size_unit is not null then typed.size_value end as size_value,
    case when typed.size_value is not null then typed.size_unit end as size_unit,
    typed.pack_qty,
    typed.is_fee,
    nullif(concat_ws(
        '; ',
        {{ unread_cell('size_value', 'typed.size_value', 'a plain number above zero') }},
        {{ unread_cell('size_unit', 'typed.size_unit', 'a known unit') }},
        {{ unread_cell('pack_qty', 'typed.pack_qty', 'a whole number above zero') }},
        {{ unread_cell('is_fee', 'typed.is_fee', 'true or false') }},
        case
            when (written.size_value is null) != (written.size_unit is null)
                then 'a size needs both size_value and size_unit'
        end
    ), '') as unread_cells
from written
inner join typed using (sheet_line)
