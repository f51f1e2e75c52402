{# What was paid over what was bought, in a group of purchase_prices rows of one unit. Rows without a price stay out. #}
{% macro average_price() -%}
{{ quotient(
    'sum(net_line_total) filter (comparable_price is not null)',
    'sum(comparable_quantity) filter (comparable_price is not null)'
) }}
{%- endmacro %}
