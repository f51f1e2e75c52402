with item_names as (
    select * from {{ ref('suggestion_item_names') }}
),

entry_words as (
    select * from {{ ref('suggestion_entry_words') }}
),

word_matches as (
    select * from {{ ref('suggestion_word_matches') }}
),

-- An item's word weighs what its commonest good reading weighs: WHL is no rarer than whole.
word_weights as (
    select item_word, min(weight) as weight
    from (select * from word_matches qualify strength * 10 >= 6 * max(strength) over (partition by item_word))
    group by item_word
),

item_words as (
    select
        item_name_id,
        item_word,
        coalesce(weight, rarest * if({{ is_describing_word('item_word') }}, 2, 6) // 10) as item_word_weight,
        sum(item_word_weight) over (partition by item_name_id)::integer as item_weight
    from (select item_name_id, unnest(words) as item_word from item_names)
    left join word_weights using (item_word)
    cross join (select max(weight) as rarest from entry_words)
),

-- Each word of the entry is explained by one word of the item at most.
explained as (
    select
        candidates.item_name_id,
        candidates.entry_name_id,
        item_words.* exclude (item_name_id),
        entry_words.* exclude (entry_name_id),
        word_matches.letters,
        word_matches.letter_mask,
        word_matches.quality,
        word_matches.strength
    from {{ ref('suggestion_candidates') }} as candidates
    inner join item_words using (item_name_id)
    inner join word_matches using (item_word)
    inner join entry_words
        on candidates.entry_name_id = entry_words.entry_name_id and word_matches.entry_word = entry_words.word
    qualify row_number() over (
        partition by candidates.item_name_id, candidates.entry_name_id, word order by strength desc, item_word
    ) = 1
),

-- Several words of the entry may explain one glued word, but no letter of it counts twice.
by_item_word as (
    select
        item_name_id,
        entry_name_id,
        catalog_id,
        linked_item_id,
        item_weight,
        name_weight,
        least(sum(strength), max(quality) * bit_count(bit_or(letter_mask)) // letters) as word_strength,
        word_strength * item_word_weight as item_gain,
        sum(quality * weight * is_required::integer) * word_strength // sum(strength) as entry_gain,
        coalesce(max(strength) filter (not is_describing), 0) as naming_strength
    from explained
    group by
        item_name_id, entry_name_id, catalog_id, linked_item_id, item_weight, name_weight, item_word, letters, item_word_weight
),

by_name as (
    select
        item_name_id,
        catalog_id,
        linked_item_id,
        sum(item_gain) / (100 * item_weight) as item_share,
        least(1, sum(entry_gain) / (100 * greatest(name_weight, 1))) as entry_share,
        max(naming_strength) as naming_strength
    from by_item_word
    group by item_name_id, entry_name_id, catalog_id, linked_item_id, item_weight, name_weight
)

-- A long product name loses little for its other words; a short name that is matched in full gains much.
select
    normalized_item_id,
    catalog_id,
    linked_item_id,
    is_longer_name,
    (0.55 * item_share + 0.2 * entry_share + 0.25 * entry_share ^ 6)::decimal(4, 3) as similarity
from by_name
inner join item_names using (item_name_id)
where (naming_strength >= 60 or (naming_strength >= 25 and item_share >= 0.45))
    and (item_share >= 0.25 or entry_share >= 0.6)
