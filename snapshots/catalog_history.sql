{% snapshot catalog_history %}

{{ config(unique_key='catalog_id', strategy='check', check_cols='all', hard_deletes='invalidate') }}

select
    catalog_id, catalog_name, product_type, category, brand, variant, size_value, size_unit, pack_qty, notes
from {{ ref('catalog') }}

{% endsnapshot %}
