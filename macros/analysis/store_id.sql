{# A store within its retailer: by number, else by name, since a name may be spelled anew. #}
{% macro store_id() -%}
concat_ws(':', retailer, coalesce(store_number, store_name))
{%- endmacro %}
