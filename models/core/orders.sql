with collected as (
    select * from {{ ref('collected_orders') }}
),

lines as (
    select * from {{ ref('normalized_items') }}
),

line_sums as (
    select
        source, retailer, order_id,
        sum(case when is_item and not is_fee then coalesce(net_line_total, matched_discount_amount) end) as items_sum,
        sum(case when is_fee then coalesce(net_line_total, matched_discount_amount) end) as fees_sum,
        sum(case when is_discount_line and matched_line_no is null then line_total end) as unmatched_sum,
        sum(matched_discount_amount) as matched_sum,
        count(*) as line_count,
        count(case when is_item then 1 end) as purchase_count,
        count(case when is_item then coalesce(upc, retailer_item_id) end) as numbered_count
    from lines
    group by source, retailer, order_id
),

reconciled as (
    select
        collected.* exclude (tax),
        line_sums.* exclude (source, retailer, order_id),
        coalesce(items_sum, 0) as items_total,
        coalesce(fees_sum, 0) as fees_total,
        coalesce(unmatched_sum, 0) + coalesce(unlisted_discount, 0) as unallocated_discount,
        coalesce(collected.tax, order_total - subtotal, 0) as tax_total,
        order_total - items_total - fees_total - unallocated_discount - tax_total as unexplained,
        -- Null when a part is unknown: such a visit is the same as no other.
        order_date || ' ' || order_total || ' ' || coalesce(ltrim(store_number, '0'), upper(store_name)) as visit_key
    from collected
    left join line_sums using (source, retailer, order_id)
),

-- Of two copies we count the one with lines, then the one that adds up, then the one that states tax, then the one with item numbers.
ranked as (
    select
        *,
        row_number() over (
            order by
                coalesce(purchase_count, 0) = 0,
                unexplained is distinct from 0,
                tax_total = 0,
                abs(unexplained) nulls last,
                coalesce(numbered_count, 0) desc,
                source, retailer, order_id
        ) as preference
    from reconciled
),

distinct_ids as (
    select * from ranked qualify preference = min(preference) over (partition by retailer, order_id)
),

timed as (
    select
        *,
        order_time is not null and min(source) over same_minute <> max(source) over same_minute as shares_minute
    from distinct_ids
    window same_minute as (partition by retailer, visit_key, left(order_time::varchar, 5))
),

-- One source's nth visit with a day, store and total is another's nth, so two real visits are never folded into one.
paired as (
    select
        *,
        row_number() over (partition by retailer, visit_key, source order by shares_minute desc, order_time nulls last, order_id) as visit_no
    from timed
),

counted as (
    select * from paired
    qualify visit_key is null or preference = min(preference) over (partition by retailer, visit_key, visit_no)
)

select
    order_date as purchase_date,
    retailer,
    order_id,
    -- One spelling of a name whose case varies.
    min(store_name) over (partition by retailer, upper(store_name)) as store_name,
    items_total::decimal(18, 2) as items_total,
    fees_total::decimal(18, 2) as fees_total,
    unallocated_discount::decimal(18, 2) as unallocated_discount,
    tax_total::decimal(18, 2) as tax,
    unexplained::decimal(18, 2) as unexplained,
    order_total,
    coalesce(matched_sum, 0)::decimal(18, 2) as matched_discount,
    coalesce(line_count, 0)::integer as line_count,
    coalesce(purchase_count, 0)::integer as purchase_count,
    order_time,
    -- Methods pad the number differently.
    regexp_replace(store_number, '^0+(\d)', '\1') as store_number,
    store_city, store_state, payment_method, refund_order, source, raw_order_path, notes
from counted
