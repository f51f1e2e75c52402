{# The rows of `relation`, with a null column for each of `columns` (name to type) that it lacks. #}
{% macro with_columns(relation, columns) -%}
select * from {{ relation }}
union all by name
select {% for name, type in columns.items() %}null::{{ type }} as {{ name }}{{ ', ' if not loop.last }}{% endfor %}
where false
{%- endmacro %}
