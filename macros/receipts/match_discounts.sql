{#
  One row per discount that belongs to a line: retailer, order_id, line_no, matched_line_no, amount.
  The evidence is, in order: an item number, an exact name, position. An item number that is not on the receipt ends the search.
  Windows do the searching, so the work stays linear however often a receipt repeats an item.
#}
{% macro match_discounts(lines) -%}
with positioned as (
    select
        retailer, order_id, line_no, line_kind, line_total, discount_item_id, placement,
        case when line_kind = 'discount' then coalesce('id ' || ltrim(discount_item_id, '0'), 'name ' || discount_item_name) end as reference,
        max(case when line_kind in ('product', 'fee') then line_no end) over (
            partition by retailer, order_id order by line_no rows unbounded preceding
        ) as line_above
    from {{ lines }}
),

discounts as materialized (
    select * from positioned where line_kind = 'discount'
),

targets as (
    select
        retailer, order_id, line_no,
        unnest(['id ' || nullif(ltrim(retailer_item_id, '0'), ''), 'name ' || reference_name]) as reference
    from {{ lines }}
    where line_kind in ('product', 'fee', 'levy')
),

mentions as (
    select retailer, order_id, reference, line_no, line_no as target_no
    from targets
    semi join discounts using (retailer, order_id, reference)
    union all
    select retailer, order_id, reference, line_no, null as target_no
    from discounts
    where reference is not null
),

-- With no earlier target, the first of all is the nearest later one.
referenced as (
    select
        retailer, order_id, line_no,
        coalesce(
            max(target_no) over (partition by retailer, order_id, reference order by line_no rows unbounded preceding),
            min(target_no) over (partition by retailer, order_id, reference)
        ) as referenced_line_no
    from mentions
    qualify target_no is null
),

candidates as (
    select
        retailer, order_id, line_no,
        line_total as amount,
        coalesce(referenced_line_no, case when discount_item_id is null and placement is not null then line_above end) as matched_line_no,
        referenced_line_no is not null or placement = 'under_item' as is_certain
    from discounts
    left join referenced using (retailer, order_id, line_no)
)

select candidates.retailer, candidates.order_id, candidates.line_no, candidates.matched_line_no, candidates.amount
from candidates
inner join {{ lines }} as items
    on candidates.retailer = items.retailer and candidates.order_id = items.order_id and candidates.matched_line_no = items.line_no
-- A likely place is no evidence for a discount larger than the line.
qualify candidates.is_certain or items.line_total is null or abs(items.line_total) >= abs(sum(candidates.amount) over (
    partition by candidates.retailer, candidates.order_id, candidates.matched_line_no order by candidates.line_no rows unbounded preceding
))
{%- endmacro %}
