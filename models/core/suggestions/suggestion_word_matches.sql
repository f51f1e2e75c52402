{% set readings_per_piece = 12 %}

with item_words as (
    select distinct unnest(words) as item_word
    from {{ ref('suggestion_item_names') }}
    anti join {{ ref('item_links') }} using (normalized_item_id)
),

entry_words as (
    select
        word as entry_word,
        weight,
        is_describing,
        {{ word_stem('word') }} as entry_stem,
        {{ word_skeleton('word') }} as entry_skeleton
    from (select distinct word, weight, is_describing from {{ ref('suggestion_entry_words') }})
),

sized_words as (
    select item_word, length(item_word) as letters, {{ word_stem('item_word') }} in (select entry_stem from entry_words) as is_known
    from item_words
),

-- A word that the catalog does not know may be several words glued together, so its pieces are tried too.
cuts as (
    select item_word, letters, is_known, 0 as skipped, letters as taken from sized_words
    union all
    select item_word, letters, is_known, skipped, taken
    from sized_words, range(18) as starts (skipped), range(3, 13) as lengths (taken)
    where not is_known and letters between 5 and 20 and item_word >= 'a'
        and taken < letters and skipped + taken <= letters
        and (skipped = 0 or skipped + taken = letters or (letters >= 9 and skipped >= 2 and skipped + taken <= letters - 2))
),

placed_pieces as (
    select *, substr(item_word, skipped + 1, taken) as piece from cuts
),

pieces as (
    select
        piece,
        {{ word_stem('piece') }} as stem,
        {{ word_skeleton('piece') }} as skeleton,
        piece >= 'a' and length(piece) > 1 as is_word
    from (select distinct piece from placed_pieces)
),

-- Blocking: a piece meets only the words that could begin with its first three letters once some are dropped.
entry_openings as (
    select distinct entry_word, entry_word[1] || entry_word[second] || entry_word[third] as opening
    from entry_words, range(2, 6) as seconds (second), range(3, 9) as thirds (third)
    where third > second and second <= length(entry_word) and entry_word >= 'a'
),

meetings as (
    select piece, entry_word from pieces inner join entry_openings on left(piece, 3) = opening
    union
    select piece, entry_word from pieces inner join entry_words on stem = entry_stem
    union
    select piece, entry_word from pieces inner join entry_words on skeleton = entry_skeleton
),

readings as (
    select
        piece,
        entry_word,
        weight,
        is_describing,
        case
            when piece = entry_word then 100
            when not is_word then 0
            when stem = entry_stem then 95
            when starts_with(entry_word, piece) then least(90, 30 + 12 * length(piece))
            when length(piece) < 3 then if(skeleton = entry_skeleton and piece = skeleton, 50, 0)
            when entry_word like regexp_replace(piece, '(.)', '\1%', 'g') then
                case
                    when skeleton = entry_skeleton then 85
                    when starts_with(entry_skeleton, skeleton) then if(length(piece) > 3, 70, 50)
                    when length(piece) >= 5 then 70
                    when piece = skeleton then if(length(piece) > 3, 65, 45)
                    else 0
                end
            when length(entry_word) >= 4 and starts_with(piece, entry_word) then 60
            when length(entry_word) >= 3 and skeleton = entry_skeleton and not regexp_matches(entry_word, '^.+[aeiou].')
                and piece like regexp_replace(entry_word, '(.)', '\1%', 'g') then 70
            when length(piece) >= 5 and damerau_levenshtein(piece, entry_word) <= if(length(piece) >= 8, 2, 1) then 75
            else 0
        end as likeness
    from meetings
    inner join pieces using (piece)
    inner join entry_words using (entry_word)
    where likeness > 0
    qualify row_number() over (partition by piece order by likeness desc, weight, entry_word) <= {{ readings_per_piece }}
),

matches as (
    select
        item_word,
        entry_word,
        weight,
        is_describing,
        least(letters, 30) as letters,
        (((1::bigint << least(taken, 30)) - 1) << skipped)::integer as letter_mask,
        case
            when taken = letters and is_known and likeness < 95 then likeness * 9 // 10
            when taken = letters then likeness
            when taken = 3 then likeness * 6 // 10
            else likeness * 9 // 10
        end as quality,
        quality * taken // placed_pieces.letters as strength
    from placed_pieces
    inner join readings using (piece)
    where taken = letters or likeness >= 60
)

select item_word, entry_word, weight, is_describing, letters, letter_mask, quality, strength
from matches
qualify row_number() over (partition by item_word, entry_word order by strength desc, letter_mask) = 1
