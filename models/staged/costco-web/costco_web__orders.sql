-- Old receipts take instant savings off the subtotal and print no line for them.
{% set unlisted_discount %}
    case
        when lines_total = coalesce(subtotal, order_total - coalesce(tax, 0)) or lines_total is null then null
        when listed_discount is null then -total_savings
        when lines_total - listed_discount - total_savings = coalesce(subtotal, order_total - coalesce(tax, 0))
            then -total_savings - listed_discount
    end
{% endset %}

{{ select_orders('costco-web', unlisted_discount) }}
