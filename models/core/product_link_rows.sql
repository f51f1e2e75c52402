{{ config(materialized='view') }}

with written as (
    select * from {{ source('review', 'product_links') }}
),

queue_notes as (
    select * from {{ ref('queue_notes') }}
),

aliases as (
    select * from {{ ref('item_aliases') }}
),

in_links_file as (
    select
        'product_links.csv' as sheet,
        cast(sheet_line as integer) as sheet_line,
        normalized_item_id as written_item_id,
        catalog_id,
        coalesce(lower(link_method), 'manual') as link_method,
        link_confidence,
        coalesce(regexp_replace(lower(review_status), '^(?:(approv)e|(reject))$', '\1\2ed'), 'approved') as review_status,
        reviewed_by,
        cast(reviewed_at as date) as reviewed_at,
        link_notes,
        unread_date
    from written
),

in_queue as (
    select
        'review_queue.csv' as sheet,
        normalized_item_id as written_item_id,
        catalog_id,
        'manual' as link_method,
        status as review_status,
        resolution_notes as link_notes
    from queue_notes
    where is_link and status in ('approved', 'rejected') and catalog_id is not null
),

link_rows as (
    select * from in_links_file
    union all by name
    select * from in_queue
)

select
    coalesce(aliases.same_as_item_id, link_rows.written_item_id) as normalized_item_id,
    link_rows.*
from link_rows
left join aliases on link_rows.written_item_id = aliases.normalized_item_id
