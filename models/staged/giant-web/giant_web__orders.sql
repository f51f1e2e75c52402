-- Coupons that no line carries count only when the lines exceed the total, and by no more than those coupons.
{% set unlisted_discount %}
    case when lines_total > order_total and lines_total - order_coupons <= order_total then -order_coupons end
{% endset %}

{{ select_orders('giant-web', unlisted_discount) }}
