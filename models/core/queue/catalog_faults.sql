{{ config(materialized='view') }}

with catalog_rows as (
    select *, 'catalog.csv line ' || sheet_line || ': ' as place
    from {{ ref('catalog_rows') }}
),

catalog as (
    select * from {{ ref('catalog') }}
),

twins as (
    select
        catalog_id,
        min(catalog_id) over (
            partition by lower(catalog_name), lower(brand), lower(variant), size_value, size_unit, pack_qty
        ) as first_id
    from catalog
    where catalog_name is not null
)

select
    'incomplete_row' as reason_code,
    catalog_id,
    place || 'a product needs a catalog_id and a catalog_name' || coalesce(' (' || catalog_name || ')', '') as detail
from catalog_rows
where catalog_id is null or catalog_name is null

union all

select 'unreadable_cell', catalog_id, place || unread_cells
from catalog_rows
where unread_cells is not null

union all

select
    'duplicate_catalog_id',
    catalog_id,
    'catalog.csv lines ' || string_agg(sheet_line, ' and ' order by sheet_line) || ' share this id; the first is used'
from catalog_rows
where catalog_id is not null
group by catalog_id
having count(*) > 1

union all

select 'duplicate_product', catalog_id, 'has the name of ' || first_id || '; merge them if they are one product'
from twins
where catalog_id != first_id
