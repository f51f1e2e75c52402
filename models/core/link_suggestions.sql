with catalog as (
    select * from {{ ref('catalog') }} where catalog_name is not null
),

items as (
    select * from {{ ref('items') }}
),

rejected as (
    select * from {{ ref('product_links') }} where review_status = 'rejected'
),

evidence as (
    select
        normalized_item_id,
        catalog_id,
        linked_item_id,
        reason_code,
        false as is_longer_name,
        if(reason_code = 'same_upc', 1.000, 0.950) as score
    from {{ ref('suggestion_exact_matches') }}
    union all
    select
        normalized_item_id,
        catalog_id,
        linked_item_id,
        case
            when similarity = 1 then 'same_name'
            when linked_item_id is null then 'similar_name'
            else 'similar_linked_name'
        end,
        is_longer_name,
        similarity * if(is_longer_name, 0.85, 0.9)
    from {{ ref('suggestion_name_scores') }}
),

best_evidence as (
    select *
    from evidence
    inner join (select catalog_id, catalog_name from catalog) using (catalog_id)
    anti join rejected using (normalized_item_id, catalog_id)
    qualify row_number() over (
        partition by normalized_item_id, catalog_id
        order by score desc, linked_item_id nulls first, is_longer_name, reason_code
    ) = 1
),

ranked as (
    select
        *,
        row_number() over (by_item order by score desc, length(catalog_name), catalog_name, catalog_id) as rank
    from best_evidence
    window by_item as (partition by normalized_item_id)
    qualify rank <= 3 and score >= 0.4 * max(score) over by_item
)

select
    ranked.normalized_item_id,
    rank::integer as rank,
    catalog_id,
    catalog_name,
    reason_code,
    concat(
        case reason_code
            when 'same_upc' then 'Same barcode'
            when 'same_name_size' then 'Same name and size'
            when 'same_name' then 'Same name'
            else 'Similar name'
        end,
        if(starts_with(reason_code, 'same'), ' as ', ' to ') || linked.item_name
        || ' (' || linked.retailer || '), which is linked to it',
        if(is_longer_name, ', going by the store''s longer name', '')
    ) as reason,
    score::decimal(4, 3) as score
from ranked
left join items as linked on ranked.linked_item_id = linked.normalized_item_id
