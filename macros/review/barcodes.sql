{# A barcode's digits without padding. Null for anything else, such as a produce code or 1.23E+11. #}
{% macro barcode_digits(upc) -%}
    nullif(regexp_extract(regexp_replace({{ upc }}, '[ -]', '', 'g'), '^0*([1-9]\d{5,13})$', 1), '')
{%- endmacro %}

{% macro with_check_digit(digits) -%}
    {{ digits }} || (1000 - list_sum(list_transform(
        string_split(reverse({{ digits }}), ''), lambda digit, place: cast(digit as integer) * (1 + 2 * (place % 2))
    ))) % 10
{%- endmacro %}

{# Two barcodes are the same, whatever their padding or check digit, when these lists share a value. #}
{% macro barcode_keys(digits) -%}
    [{{ digits }}, {{ with_check_digit(digits) }}]
{%- endmacro %}

{#
    A store's own barcode starts with 2. Eleven digits from a 2 after padding can also be a maker's code from 02
    (028400...), which shows itself by a right check digit and no zeroed price field.
#}
{% macro is_store_barcode(upc, digits) -%}
    (
        starts_with({{ digits }}, '2')
        and case length({{ digits }})
            when 11 then starts_with({{ upc }}, '2')
                or ends_with({{ digits }}, '0000')
                or {{ digits }} != ({{ with_check_digit('left(' ~ digits ~ ', 10)') }})
            when 10 then ends_with({{ digits }}, '0000')
            else length({{ digits }}) > 11 or starts_with({{ upc }}, '2')
        end
    )
{%- endmacro %}
