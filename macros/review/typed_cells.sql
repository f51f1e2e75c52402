{# Each macro reads a cell as people and spreadsheets write it, and gives null for one it cannot read. #}

{# 1.5, 1,5, 1,234.5 and 1.234,5. A lone comma before three digits (1,234) could be either, so it is not read. #}
{% macro typed_number(cell) -%}
    try_cast(
        case
            when regexp_full_match({{ cell }}, '\d*\.?\d+|\d+\.') then {{ cell }}
            when regexp_full_match({{ cell }}, '[1-9]\d{0,2},\d{3}') then null
            when regexp_full_match({{ cell }}, '\d*,\d+') then replace({{ cell }}, ',', '.')
            when regexp_full_match({{ cell }}, '\d{1,3}(,\d{3})+\.\d+') then replace({{ cell }}, ',', '')
            when regexp_full_match({{ cell }}, '\d{1,3}([.\p{Zs}]\d{3})+(,\d+)?')
                then replace(regexp_replace({{ cell }}, '[.\p{Zs}]', '', 'g'), ',', '.')
        end as decimal(18, 4)
    )
{%- endmacro %}

{# A whole number above zero, which a spreadsheet may have written as 6.0 or 6,00. #}
{% macro typed_count(cell) -%}
    try_cast(regexp_extract({{ cell }}, '^0*([1-9]\d*)([.,]0{1,2})?$', 1) as integer)
{%- endmacro %}

{% macro typed_flag(cell) -%}
    case
        when lower({{ cell }}) in ('true', 't', 'yes', 'y', 'x', '1', '1.0', 'wahr', 'vrai', 'verdadero') then true
        when lower({{ cell }}) in ('false', 'f', 'no', 'n', '0', '0.0', 'falsch', 'faux', 'falso') then false
    end
{%- endmacro %}

{% macro typed_unit(cell) -%}
    {%- set spellings = [
        ['oz', 'oz|ounce'], ['lb', 'lb|pound'], ['g', 'g|gr|gram|gramme'], ['kg', 'kg|kilo|kilogram'],
        ['fl_oz', 'floz|fz|fluidounce|fluidoz'], ['ml', 'ml|millilit(er|re)'], ['l', 'l|lt|ltr|lit(er|re)'],
        ['pt', 'pt|pint'], ['qt', 'qt|quart'], ['gal', 'gal|gallon'], ['count', 'count|ct|cnt'], ['each', 'each|ea']
    ] -%}
    case
        {%- for spelling in spellings %}
        when regexp_full_match(regexp_replace(lower({{ cell }}), '[ ._-]', '', 'g'), '({{ spelling[1] }})s?')
            then '{{ spelling[0] }}'
        {%- endfor %}
    end
{%- endmacro %}

{#
    A date, less any time of day. 01/02/2025 is read only if another date in its column shows which number is the
    month. The five-digit number is a spreadsheet's serial day.
#}
{% macro typed_date(cell) -%}
    {%- set day = "regexp_replace(" ~ cell ~ ", '(?i),?[T ]+[0-9]{1,2}:[0-9]{2}.*$', '')" -%}
    {%- set slashed = "regexp_replace(" ~ day ~ ", '[.-]', '/', 'g')" -%}
    {%- set month_first = "try_strptime(" ~ slashed ~ ", ['%m/%d/%y', '%m/%d/%Y'])" -%}
    {%- set day_first = "try_strptime(" ~ slashed ~ ", ['%d/%m/%y', '%d/%m/%Y'])" -%}
    cast(
        case
            when regexp_full_match({{ day }}, '\d{5}(\.\d+)?') then date '1899-12-30' + try_cast(left({{ cell }}, 5) as integer)
            when regexp_matches({{ day }}, '^\d{4}') then try_strptime({{ slashed }}, ['%Y/%m/%d', '%Y%m%d'])
            when regexp_matches({{ day }}, '[A-Za-z]') then try_strptime(
                regexp_replace({{ day }}, '[ ,./-]+', ' ', 'g'),
                ['%d %b %y', '%d %b %Y', '%d %B %Y', '%b %d %Y', '%B %d %Y', '%A %B %d %Y']
            )
            when {{ month_first }} is null or {{ month_first }} = {{ day_first }} then {{ day_first }}
            when {{ day_first }} is null then {{ month_first }}
            else case sign(count({{ month_first }}) over () - count({{ day_first }}) over ())
                when 1 then {{ month_first }}
                when -1 then {{ day_first }}
            end
        end as date
    )
{%- endmacro %}

{# Words for a cell that is filled in but was not read, else null. #}
{% macro unread_cell(name, typed, expected) -%}
    case
        when written.{{ name }} is not null and {{ typed }} is null
            then '{{ name }} "' || written.{{ name }} || '" is not {{ expected }}'
    end
{%- endmacro %}
