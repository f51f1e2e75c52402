{{ config(materialized='view') }}

select distinct
    normalized_item_id,
    final_item_id as same_as_item_id
from {{ ref('item_alias_rows') }}
where fault is null
