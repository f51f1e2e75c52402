{# The whole of a source's `__items` model. #}
{% macro select_items(folder) -%}
select
    retailer, order_id, line_no, order_date, retailer_item_id, pod_id,
    nullif(item_name, '') as item_name,
    upc,
    nullif(category_id, '') as category_id,
    nullif(category, '') as category,
    qty, unit, unit_price, line_total, picked_weight,
    mvp_savings, reward_savings, coupon_savings, coupon_price, image_url, raw_order_path,
    line_kind = 'discount' as is_discount_line,
    coalesce(is_coupon_line, false) as is_coupon_line,
    nullif(item_description, '') as item_description,
    long_name,
    '{{ folder }}' as source
from {{ staged_model(folder, 'lines') }}
{%- endmacro %}
