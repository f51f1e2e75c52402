{{ spend_differences('item_price_over_time', 'normalized_item_id', 'normalized_item_id') }}
union all
{{ spend_differences('items_per_visit', '[retailer, order_id]', '[retailer, order_id]') }}
union all
{{ spend_differences('category_spend_over_time', 'month', "strftime(purchase_date, '%Y-%m')") }}
union all
{{ spend_differences('retailer_store_breakdown', 'retailer', 'retailer') }}
