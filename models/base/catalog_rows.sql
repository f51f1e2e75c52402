{{ config(materialized='view') }}

with written as (
    select * from {{ source('review', 'catalog') }}
)

select
    cast(written.sheet_line as integer) as sheet_line,
    written.catalog_id,
    written.catalog_name,
    written.product_type,
    written.category,
    written.brand,
    written.variant,
    {{ typed_number('written.size_value') }} as size_value,
    {{ typed_unit('written.size_unit') }} as size_unit,
    {{ typed_count('written.pack_qty') }} as pack_qty,
    lower(written.measure_type) as measure_type,
    {{ typed_number('written.normalized_quantity') }} as normalized_quantity,
    {{ typed_unit('written.normalized_quantity_unit') }} as normalized_quantity_unit,
    written.notes,
    {{ typed_date('written.created_at') }} as created_at,
    {{ typed_date('written.updated_at') }} as updated_at,
    nullif(concat_ws(
        '; ',
        {{ unread_cell('size_value', typed_number('written.size_value'), 'a plain number') }},
        {{ unread_cell('size_unit', typed_unit('written.size_unit'), 'a known unit') }},
        {{ unread_cell('pack_qty', typed_count('written.pack_qty'), 'a whole number above zero') }},
        {{ unread_cell('normalized_quantity', typed_number('written.normalized_quantity'), 'a plain number') }},
        {{ unread_cell('normalized_quantity_unit', typed_unit('written.normalized_quantity_unit'), 'a known unit') }}
    ), '') as unread_cells,
    coalesce(
        {{ unread_cell('created_at', typed_date('written.created_at'), 'a date with one reading') }},
        {{ unread_cell('updated_at', typed_date('written.updated_at'), 'a date with one reading') }}
    ) as unread_date
from written
