with items as (
    select * from {{ ref('items') }}
),

-- A store brand is on all kinds of products, so it is kept out, and with it the printed name that abbreviates it.
names as (
    select normalized_item_id, 'register' as name_kind, item_name as name from items
    where is_store_brand is not true
    union all
    select normalized_item_id, 'cleaned', item_name_norm from items
    union all
    select normalized_item_id, 'branded', concat_ws(' ', if(is_store_brand, null, brand_guess), variant, item_name_norm)
    from items
    where item_name_norm is not null
    union all
    select normalized_item_id, 'longer', long_name from items
    union all
    -- The second line is as often stock codes as words, and the codes are short or have digits.
    select
        normalized_item_id,
        'described',
        item_name_norm || ' ' || regexp_replace(item_description, '\S*[0-9]\S*|\b[A-Za-z]{1,3}\b', '', 'g')
    from items
    union all
    select normalized_item_id, 'store_brand', brand_guess from items
    where is_store_brand
),

words as (
    {{ expanded_words('names', 'normalized_item_id, name_kind') }}
),

wordings as (
    select normalized_item_id, name_kind, list_sort(list(word)) as words
    from words
    anti join (select normalized_item_id, word from words where name_kind = 'store_brand') using (normalized_item_id, word)
    group by normalized_item_id, name_kind
)

select
    row_number() over (order by normalized_item_id, words)::integer as item_name_id,
    normalized_item_id,
    bool_and(name_kind in ('longer', 'described')) as is_longer_name,
    words
from wordings
group by normalized_item_id, words
