with visits as (
    select
        {{ store_id() }} as store_id,
        count(*)::integer as visit_count,
        min(purchase_date) as first_date,
        max(purchase_date) as last_date,
        sum(order_total)::decimal(18, 2) as order_total
    from {{ ref('orders') }}
    group by all
),

bought as (
    select
        store_id,
        count(*)::integer as line_count,
        count(distinct normalized_item_id) filter (line_kind = 'product')::integer as distinct_items,
        {{ spend_columns() }}
    from {{ ref('purchase_prices') }}
    group by store_id
)

select
    retailer,
    store_id,
    store_number,
    store_name,
    store_city,
    store_state,
    visit_count,
    first_date,
    last_date,
    coalesce(line_count, 0) as line_count,
    coalesce(distinct_items, 0) as distinct_items,
    coalesce(spend, 0) as spend,
    coalesce(returns_total, 0) as returns_total,
    coalesce(fees_total, 0) as fees_total,
    coalesce(discounts_total, 0) as discounts_total,
    {{ quotient('coalesce(bought.spend, 0)', 'visit_count', 2) }} as spend_per_visit,
    {{ quotient('coalesce(bought.spend, 0)::double * 100', 'greatest(sum(bought.spend) over (), 0)', 1) }} as percent_of_spend,
    order_total
from {{ ref('stores') }}
inner join visits using (store_id)
left join bought using (store_id)
