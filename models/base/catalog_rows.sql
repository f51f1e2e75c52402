{{ config(materialized='view') }}

select
    * replace (
        cast(size_value as decimal(18, 4)) as size_value,
        cast(pack_qty as integer) as pack_qty,
        lower(measure_type) as measure_type,
        cast(normalized_quantity as decimal(18, 4)) as normalized_quantity,
        cast(created_at as date) as created_at,
        cast(updated_at as date) as updated_at,
        cast(sheet_line as integer) as sheet_line
    )
from {{ source('review', 'catalog') }}
