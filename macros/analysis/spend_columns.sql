{# The measures that every summary of purchase_prices reports, so that they mean the same in each. #}
{% macro spend_columns() -%}
coalesce(sum(net_line_total), 0)::decimal(18, 2) as spend,
    coalesce(sum(net_line_total) filter (line_kind = 'return'), 0)::decimal(18, 2) as returns_total,
    coalesce(sum(net_line_total) filter (line_kind = 'fee'), 0)::decimal(18, 2) as fees_total,
    coalesce(sum(matched_discount_amount), 0)::decimal(18, 2) as discounts_total
{%- endmacro %}
