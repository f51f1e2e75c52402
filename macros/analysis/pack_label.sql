{# A pack as a label would put it: 16 oz, 12 x 7.5 fl oz, 30 count. #}
{% macro pack_label(size_value, size_unit, pack_qty) -%}
coalesce(
        concat(nullif({{ pack_qty }}, 1) || ' x ') || regexp_replace({{ size_value }}::varchar, '\.?0*$', '')
        || ' ' || replace({{ size_unit }}, '_', ' '),
        {{ pack_qty }} || ' count'
    )
{%- endmacro %}
