{{ config(materialized='view') }}

with written as (
    select
        * replace (
            -- A row that a person added has no id.
            coalesce(
                review_id, 'link:' || normalized_item_id, 'note:' || left(md5(concat(resolution_notes)), 8)
            ) as review_id
        )
    from {{ source('review', 'queue_notes') }}
),

understood as (
    select
        * replace (
            case
                when lower(status) in ('approved', 'approve') then 'approved'
                when lower(status) in ('rejected', 'reject') then 'rejected'
                when lower(status) in ('deferred', 'defer') then 'deferred'
                when lower(status) != 'pending' then status
            end as status
        )
    from written
)

-- A row that was copied keeps every note. If its copies differ in status, the joined words mean none of them.
select
    review_id,
    min(lower(queue_type)) as queue_type,
    min(retailer) as retailer,
    case when starts_with(review_id, 'link:') then review_id[6:] else min(normalized_item_id) end as normalized_item_id,
    min(normalized_row_id) as normalized_row_id,
    string_agg(distinct catalog_id, ' | ' order by catalog_id) as catalog_id,
    min(reason_code) as reason_code,
    coalesce(string_agg(distinct status, ' | ' order by status), 'pending') as status,
    string_agg(distinct resolution_notes, ' | ' order by resolution_notes) as resolution_notes,
    starts_with(review_id, 'link:') as is_link
from understood
group by review_id
