{# staged_model('costco-web', 'lines') is ref('costco_web__lines'). #}
{% macro staged_model(folder, step) -%}
{{ ref((folder | replace('-', '_')) ~ '__' ~ step) }}
{%- endmacro %}

{# One step of every folder in models/staged. Their contracts keep the columns in the same order. #}
{% macro union_sources(step) -%}
{% for folder in var('receipt_sources') -%}
select * from {{ staged_model(folder, step) }}
{{ 'union all' if not loop.last }}
{% endfor %}
{%- endmacro %}
