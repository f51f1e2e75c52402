{{ config(materialized='view') }}

with link_rows as (
    select * from {{ ref('product_link_rows') }}
    where normalized_item_id is not null and catalog_id is not null
),

-- Of several rows for one pair, the links file outranks the queue, and a rejection outranks an approval.
ranked as (
    select
        *,
        row_number() over (
            partition by normalized_item_id, catalog_id
            order by sheet != 'product_links.csv', review_status != 'rejected', review_status != 'approved', sheet_line
        ) as precedence
    from link_rows
)

select
    normalized_item_id,
    catalog_id,
    link_method,
    link_confidence,
    case when review_status in ('approved', 'rejected') then review_status else 'pending' end as review_status,
    reviewed_by,
    reviewed_at,
    link_notes
from ranked
where precedence = 1
