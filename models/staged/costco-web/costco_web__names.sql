{#- Pallet, layer, shelf-life, case and season codes, alone or run together: P360, P=300, 216P, T6H5, 10T4H, SL 30, C16T10H5P800. -#}
{%- set stock_code -%}
    (?:(?:[A-Z]{0,3}SL|DOM|MPK|FY|CS|CU|LR|[FHEW]?P|[TCHL])=?\d+(?:\.\d+)?)+(?:YRS?|ECOM|U)?|\d+T\d+H|\d+H\d+T?|\d\d+P|\d+C
{%- endset -%}

{#- The warehouse's hard goods: hardware, electronics, sport, toys and office, clothing, housewares, bedding, books, tyres. -#}
{%- set doubt -%}
    case
        when category_id in ('23', '24', '26', '28', '31', '32', '34', '36', '39', '87')
            then 'in this department a size describes the article, not an amount bought'
        when regexp_matches(size_text, '\b(RW|AVG)\b') then 'the weight is an average: each package is weighed'
        when length(item_name) = 12 and regexp_matches(item_name, '\dL$') and size_unit = 'l' and category_id in ('61', '62', '63', '65')
            then 'the name is cut short, and its L may have been LB'
        when pack_qty is not null then null
        when size_unit = 'g' and size_value <= 55 then 'G may be gallons or grams'
        when size_unit in ('oz', 'fl_oz') and size_value < 6 and category_id not in ('20', '65', '88', '92', '93')
            or category_id not in ('16', '88')
            and regexp_matches(size_text, '(WATER|WTR|SODA|\bCOLA|COKE|PEPSI|JUICE|SELTZER|DRINK|SHAKE|KOMBUCHA)S?\b')
            and size_value <= case size_unit when 'l' then 1 when 'ml' then 1000 when 'oz' then 34 when 'fl_oz' then 34 end
            then 'the size is likely of one piece of a multipack, and the name gives no count'
    end
{%- endset -%}

with names as (

    select distinct item_name, item_description, category_id
    from {{ ref('costco_web__lines') }}

),

without_codes as (

    select
        *,
        upper(item_name)
            -- the item that a fee belongs to
            .regexp_replace('([A-Z] [A-Z]{1,2})/ *\d{3,}$', '\1')
            .regexp_replace('\bP=?\d{2,}$', '')
            .regexp_replace('^(\W*KS)([A-Z]{3})', '\1 \2')
            -- 32C is a count here, but the size of the shipping case in the description
            .regexp_replace('\b(\d{2,})C\b', '\1CT', 'g') as name_text,
        upper(item_description)
            .regexp_replace('#\d+|\bNDC[\d-]+', ' ', 'g')
            .regexp_replace('\b(?:{{ stock_code }})\b(?:/\d+\b($| ))?', ' ', 'g')
            -- a shelf life with a space in it, unless the number belongs to a size
            .regexp_replace('\bSL \d+($|  | [A-Z]{4})|\b\d+ SL\b', ' \1', 'g') as description_text
    from names

),

prepared as (

    select
        *,
        {{ unglue_sizes("replace(name_text, ';', ' ') || ' ; ' || description_text") }}
            .regexp_replace('\b(\d)P +(\d)', '\1CT \2', 'g')
            -- 8/2-24OZ is a shipping case of two-packs; 21/25-2LB and 93/7-1LB are not
            .regexp_replace('\b[1-4]?\d/([2-9]|1[0-2])[-X](\d*\.?\d+ ?[A-Z#])', '\1X\2', 'g') as size_text
    from without_codes

),

sized as (

    {{ parse_sizes('prepared', 'size_text', doubt) }}

),

-- Of the description, only plain words join the name: what else is left in it is warehouse shorthand.
worded as (

    select
        *,
        split_part(text_without_sizes, ';', 1) || ';' || regexp_replace(
            regexp_extract(text_without_sizes, ';(.*)', 1),
            '\S*\d SHEETS|\S*[\d=]\S*|\bW/US\b|\b(?:SQ ?FT|LOADS|MVM|ECOM|TEW|ESD|JAN|FEB|MAR|APR|JUN|JUL|AUG|SEP|OCT|NOV|DEC|EACH|SL|SE|FQ|RW|EA)\b',
            ' ',
            'g'
        ) as words
    from sized

),

cleaned as (

    {{ clean_names('worded', 'words', ref('costco_abbreviations'), ref('costco_store_brands')) }}

)

select
    item_name,
    item_description,
    category_id,
    {{ name_columns() }}
from cleaned
