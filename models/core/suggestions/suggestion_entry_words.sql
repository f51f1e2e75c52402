with catalog as (
    select * from {{ ref('catalog') }} where catalog_name is not null
),

item_names as (
    select * from {{ ref('suggestion_item_names') }}
),

links as (
    select * from {{ ref('item_links') }}
),

catalog_names as (
    select catalog_id, true as is_required, catalog_name as name from catalog
    union all
    select catalog_id, false, concat_ws(' ', brand, variant, product_type) from catalog
),

catalog_words as (
    {{ expanded_words('catalog_names', 'catalog_id, is_required') }}
),

linked_names as (
    select links.catalog_id, item_names.words, min(normalized_item_id) as linked_item_id
    from item_names
    inner join links using (normalized_item_id)
    where links.catalog_id in (select catalog_id from catalog)
    group by links.catalog_id, item_names.words
),

words as (
    select catalog_id, null::varchar as linked_item_id, []::varchar[] as wording, word, bool_or(is_required) as is_required
    from catalog_words
    group by catalog_id, word
    union all
    select catalog_id, linked_item_id, words, unnest(words), true from linked_names
),

-- A word that few entries share says more. Weights are whole numbers so that sums do not depend on their order.
weights as (
    select
        word,
        {{ is_describing_word('word') }} as is_describing,
        round(
            (1 + ln((select count(*) from catalog) / count(distinct catalog_id))) * if(is_describing, 40, 100)
        )::integer as weight
    from words
    group by word
)

select
    dense_rank() over (order by catalog_id, wording)::integer as entry_name_id,
    catalog_id,
    linked_item_id,
    word,
    is_required,
    is_describing,
    weight,
    sum(weight * is_required::integer) over (partition by catalog_id, wording)::integer as name_weight
from words
inner join weights using (word)
