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
        cast(written.sheet_line as integer) as sheet_line,
        written.normalized_item_id as written_item_id,
        written.catalog_id,
        coalesce(lower(written.link_method), 'manual') as link_method,
        written.link_confidence,
        coalesce(lower(written.review_status), 'approved') as review_status,
        written.reviewed_by,
        {{ typed_date('written.reviewed_at') }} as reviewed_at,
        written.link_notes,
        {{ unread_cell('reviewed_at', typed_date('written.reviewed_at'), 'a date with one reading') }} as unread_date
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
