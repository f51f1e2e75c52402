with receipts as (
    select * from {{ ref('giant_web__receipts') }}
),

fee_patterns as (
    select * from {{ ref('giant_fee_patterns') }}
),

flattened as (
    select
        retailer, order_id, order_date, order_total, order_coupons, raw_order_path,
        generate_subscripts(lines, 1) as line_no,
        unnest(lines, recursive := true)
    from receipts
),

with_savings as materialized (
    select
        *,
        (coalesce(abs(mvp_savings), 0) + coalesce(abs(reward_savings), 0) + coalesce(abs(coupon_savings), 0))
            * (case when line_total < 0 then -1 else 1 end) as savings,
        round(unit_price::decimal(38, 3) * (case when unit = 'LB' then picked_weight else qty end), 2) as shelf_amount
    from flattened
),

-- Whether an amount is before or after its savings is not known, so each order's total decides. In doubt, nothing is taken off.
readings as (
    select
        order_id,
        case
            when order_total = sum(line_total) then false
            when order_total = sum(line_total - savings) then true
            when order_total = sum(line_total) - order_coupons then false
            when order_total = sum(line_total - savings) - order_coupons then true
            when bool_and(shelf_amount = line_total + savings) filter (where savings <> 0) then false
            -- Tax, for which there is no key, can only raise the total.
            else coalesce(abs(order_total) < abs(sum(line_total)) - order_coupons, false)
        end as is_before_savings
    from with_savings
    group by order_id, order_total, order_coupons
),

name_kinds as (
    select item_name, min(fee_patterns.line_kind) as fee_kind
    from (select distinct item_name from with_savings)
    inner join fee_patterns on upper(item_name) like fee_patterns.pattern
    group by item_name
),

lines as (
    select
        *,
        pod_id as retailer_item_id,
        case
            when coalesce(qty, 0) = 0 and coalesce(line_total, 0) = 0 and unread is null then 'void'
            when regexp_matches(item_name, '(?i)\b(COUPON|SAVINGS|DISCOUNT)\b|\bWYB|^\$[\d.]+ OFF') and (line_total < 0) <> coalesce(order_total < 0, false)
                then 'discount'
            else coalesce(fee_kind, 'product')
        end as line_kind,
        line_kind = 'discount' and contains(upper(item_name), 'COUPON') as is_coupon_line,
        case when is_before_savings and line_kind not in ('void', 'discount') then -nullif(savings, 0) end as line_discount,
        case when unit = 'LB' or picked_weight <> 0 then 'lb' end as measured_unit,
        abs(picked_weight) as measured_quantity,
        'picked_weight' as measured_basis,
        coalesce(unread, case when line_total is null and line_kind <> 'void' then 'no amount' end) as problem,
        case
            when savings = 0 then null
            when is_before_savings then 'amount read as before savings, by the order total'
            else 'amount read as after savings, so they are not taken off again'
        end as notes
    from with_savings
    inner join readings using (order_id)
    left join name_kinds using (item_name)
)

{{ as_lines('lines') }}
