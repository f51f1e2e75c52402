{{ config(materialized='view') }}

-- The mark stays on the row where it was made, so that taking the alias back returns it to that item.
select
    coalesce(aliases.same_as_item_id, notes.normalized_item_id) as normalized_item_id,
    bool_or(notes.status = 'rejected') as is_excluded,
    string_agg(notes.review_id, ' and ' order by notes.review_id) filter (aliases.same_as_item_id is not null) as inherited_from
from {{ ref('queue_notes') }} as notes
left join {{ ref('item_aliases') }} as aliases on notes.normalized_item_id = aliases.normalized_item_id
where notes.is_link and notes.status in ('rejected', 'deferred')
group by 1
