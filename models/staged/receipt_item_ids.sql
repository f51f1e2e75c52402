select distinct item_id as normalized_item_id
from ({{ union_sources('lines') }})
where item_id is not null
