with items as (
    select * from {{ ref('items') }}
),

names as (
    select normalized_item_id, 'register' as name_kind, item_name as name from items
    union all
    select normalized_item_id, 'cleaned', item_name_norm from items
    union all
    select normalized_item_id, 'branded', concat_ws(' ', brand_guess, variant, item_name_norm) from items
    where item_name_norm is not null
    union all
    select normalized_item_id, 'longer', long_name from items
    union all
    -- The second line is as often stock codes as words, and the codes have digits.
    select normalized_item_id, 'longer', item_name_norm || ' ' || regexp_replace(item_description, '\S*[0-9]\S*', '', 'g')
    from items
),

words as (
    {{ expanded_words('names', 'normalized_item_id, name_kind') }}
),

wordings as (
    select normalized_item_id, name_kind, list_sort(list(word)) as words
    from words
    group by all
)

select
    row_number() over (order by normalized_item_id, words)::integer as item_name_id,
    normalized_item_id,
    bool_and(name_kind = 'longer') as is_longer_name,
    words
from wordings
group by normalized_item_id, words
