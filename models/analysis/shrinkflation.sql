{# Under 1% is a label rounded another way; over 40% is another kind of pack. #}
{% set least_shrink = 0.01 %}
{% set most_shrink = 0.4 %}

with packs as (
    select
        retailer,
        normalized_item_id,
        purchase_date,
        normalized_row_id,
        size_value,
        size_unit,
        pack_qty,
        dimension,
        {{ quotient('normalized_quantity::double * to_base', 'qty') }} as pack_size,
        {{ quotient('line_total', 'qty') }} as pack_price
    from {{ ref('purchases') }} as purchases
    inner join {{ ref('units') }} as units on purchases.normalized_quantity_unit = units.unit
    where not is_fee and qty > 0 and line_total > 0 and normalized_quantity > 0 and purchase_date is not null
        and coalesce(purchases.unit, 'EA') = 'EA' and dimension != 'each' and coalesce(size_value, pack_qty) is not null
),

item_sizes as (
    select
        retailer,
        normalized_item_id,
        dimension,
        pack_size,
        min({ 'day': purchase_date, 'row_id': normalized_row_id, 'price': pack_price, 'item': normalized_item_id,
            'size': size_value, 'unit': size_unit, 'pack': pack_qty }) as earliest,
        max({ 'day': purchase_date, 'row_id': normalized_row_id, 'price': pack_price, 'item': normalized_item_id,
            'size': size_value, 'unit': size_unit, 'pack': pack_qty }) as latest
    from packs
    group by retailer, normalized_item_id, dimension, pack_size
),

items as (
    select normalized_item_id, item_name, item_name_norm, brand_guess, items.variant, links.catalog_id, catalog_name
    from {{ ref('items') }}
    left join {{ ref('item_links') }} as links using (normalized_item_id)
    left join {{ ref('catalog') }} as entries on links.catalog_id = entries.catalog_id
),

-- A smaller pack often gets a new item number, so a link or the very same name also makes two items one product.
identities as (
    select normalized_item_id, 1 as strength, 'same_item' as evidence, normalized_item_id as identity from items
    union all
    select normalized_item_id, 2, 'same_catalog_product', catalog_id || '/' || coalesce(brand_guess, '')
    from items
    where catalog_id is not null
    union all
    select normalized_item_id, 3, 'same_name', concat(item_name_norm, '/', brand_guess, '/', variant)
    from items
    where item_name_norm is not null
),

sizes as (
    select strength, evidence, identity, retailer, dimension, pack_size, min(earliest) as earliest, max(latest) as latest
    from item_sizes
    inner join identities using (normalized_item_id)
    group by strength, evidence, identity, retailer, dimension, pack_size
),

-- Each size is set against the nearest larger one that was no longer bought once it came.
successions as (
    select
        retailer,
        strength,
        evidence,
        larger.latest as before,
        smaller.earliest as after,
        larger.pack_size as size_before,
        smaller.pack_size as size_after
    from sizes as smaller
    inner join sizes as larger using (strength, evidence, identity, retailer, dimension)
    where larger.latest.day < smaller.earliest.day
        and 1 - smaller.pack_size / larger.pack_size between {{ least_shrink }} and {{ most_shrink }}
    qualify row_number() over (
        partition by strength, identity, retailer, dimension, smaller.pack_size order by larger.pack_size
    ) = 1
),

-- A wider identity may know that the larger pack is still bought under another number.
side_by_side as (
    select successions.after.row_id as row_id
    from successions
    inner join identities on successions.before.item = identities.normalized_item_id
    inner join sizes
        on identities.strength = sizes.strength and identities.identity = sizes.identity
        and successions.retailer = sizes.retailer and successions.size_before = sizes.pack_size
    where successions.strength > 1 and identities.strength > 1 and sizes.latest.day >= successions.after.day
)

select
    after.day as first_seen_date,
    coalesce('catalog:' || new_item.catalog_id, after.item) as product_key,
    new_item.catalog_id,
    coalesce(new_item.catalog_name, new_item.item_name_norm, new_item.item_name) as product_name,
    retailer,
    evidence,
    before.item as old_item_id,
    after.item as new_item_id,
    before.day as old_last_date,
    {{ pack_label('before.size', 'before.unit', 'before.pack') }} as old_pack,
    {{ pack_label('after.size', 'after.unit', 'after.pack') }} as new_pack,
    try_cast(before.price as decimal(18, 2)) as old_pack_price,
    try_cast(after.price as decimal(18, 2)) as new_pack_price,
    {{ percent_change('size_before', 'size_after') }} as size_change_percent,
    {{ percent_change('(before.price / size_before)', '(after.price / size_after)') }} as unit_price_change_percent,
    before.row_id as old_row_id,
    after.row_id as new_row_id
from successions
inner join items as old_item on before.item = old_item.normalized_item_id
inner join items as new_item on after.item = new_item.normalized_item_id
anti join side_by_side on after.row_id = side_by_side.row_id
where unit_price_change_percent >= 1 and coalesce(old_item.catalog_id = new_item.catalog_id, true)
qualify row_number() over (partition by after.row_id order by strength) = 1
