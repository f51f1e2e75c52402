{{ config(materialized='view') }}

select * exclude (sheet_line, unread_cells, unread_date)
from {{ ref('catalog_rows') }}
where catalog_id is not null
qualify row_number() over (partition by catalog_id order by catalog_name is null, sheet_line) = 1
