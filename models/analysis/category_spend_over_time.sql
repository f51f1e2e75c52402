with categories as (
    select
        strftime(purchase_date, '%Y-%m') as month,
        category,
        count(*)::integer as line_count,
        count(distinct (retailer, order_id))::integer as visit_count,
        {{ spend_columns() }}
    from {{ ref('purchase_prices') }}
    group by month, category
)

select
    *,
    {{ quotient('spend::double * 100', 'greatest(sum(spend) over (partition by month), 0)', 1) }} as percent_of_month
from categories
