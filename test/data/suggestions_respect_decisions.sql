select normalized_item_id, catalog_id
from {{ ref('link_suggestions') }}
semi join {{ ref('item_links') }} using (normalized_item_id)
union all
select normalized_item_id, catalog_id
from {{ ref('link_suggestions') }}
semi join (select * from {{ ref('product_links') }} where review_status = 'rejected') using (normalized_item_id, catalog_id)
