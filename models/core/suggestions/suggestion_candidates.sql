{% set names_per_key = 25 %}
{% set keys_per_name = 12 %}
{% set common_words_per_name = 6 %}
{% set candidates_per_name = 25 %}

with entry_words as (
    select *, count(*) over (partition by word) > {{ names_per_key }} as is_common
    from {{ ref('suggestion_entry_words') }}
),

item_words as (
    select item_name_id, unnest(words) as item_word
    from {{ ref('suggestion_item_names') }}
    anti join {{ ref('item_links') }} using (normalized_item_id)
),

readings as (
    select item_name_id, entry_word as word, max(strength * weight) as gain
    from item_words
    inner join {{ ref('suggestion_word_matches') }} using (item_word)
    group by all
),

-- A key is a word, or two or three words that are each too common to narrow the search alone.
entry_common_words as (
    select entry_name_id, name_weight, word
    from entry_words
    where is_common
    qualify row_number() over (partition by entry_name_id order by weight desc, word) <= {{ common_words_per_name }}
),

item_common_words as (
    select *
    from readings
    where word in (select word from entry_common_words)
    qualify row_number() over (partition by item_name_id order by gain desc, word) <= {{ common_words_per_name }}
),

entry_keys as (
    select entry_name_id, name_weight, word as key from entry_words
    union all
    select entry_name_id, a.name_weight, a.word || ' ' || b.word
    from entry_common_words as a
    inner join entry_common_words as b using (entry_name_id)
    where a.word < b.word
    union all
    select entry_name_id, a.name_weight, a.word || ' ' || b.word || ' ' || c.word
    from entry_common_words as a
    inner join entry_common_words as b using (entry_name_id)
    inner join entry_common_words as c using (entry_name_id)
    where a.word < b.word and b.word < c.word
),

item_keys as (
    select item_name_id, gain, word as key from readings
    union all
    select item_name_id, (a.gain + b.gain) // 2, a.word || ' ' || b.word
    from item_common_words as a
    inner join item_common_words as b using (item_name_id)
    where a.word < b.word
    union all
    select item_name_id, (a.gain + b.gain + c.gain) // 2, a.word || ' ' || b.word || ' ' || c.word
    from item_common_words as a
    inner join item_common_words as b using (item_name_id)
    inner join item_common_words as c using (item_name_id)
    where a.word < b.word and b.word < c.word
),

-- A key that many names share keeps the shortest, since it says most of what they say.
blocks as (
    select *
    from entry_keys
    qualify row_number() over (partition by key order by name_weight, entry_name_id) <= {{ names_per_key }}
),

best_item_keys as (
    select *
    from item_keys
    where key in (select key from blocks)
    qualify row_number() over (partition by item_name_id order by gain desc, key) <= {{ keys_per_name }}
),

met as (
    select item_name_id, entry_name_id, name_weight, sum(gain) as gain
    from best_item_keys
    inner join blocks using (key)
    group by item_name_id, entry_name_id, name_weight
)

select item_name_id, entry_name_id, count(*) over (partition by item_name_id)::integer as names_met
from met
qualify row_number() over (partition by item_name_id order by gain desc, name_weight, entry_name_id) <= {{ candidates_per_name }}
