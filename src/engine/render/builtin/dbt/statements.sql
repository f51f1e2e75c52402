{% macro statement(name=none, fetch_result=false, auto_begin=true) -%}
    {%- set table = run_query(caller()) -%}
    {%- if name is not none and table is not none -%}
        {%- do statement_results.update({name: {'table': table, 'data': table.rows}}) -%}
    {%- endif -%}
{%- endmacro %}

{% macro load_result(name) -%}
    {{ return(statement_results.get(name)) }}
{%- endmacro %}

{% macro get_columns_in_relation(relation) -%}
    {{ return(adapter.get_columns_in_relation(relation)) }}
{%- endmacro %}

{% macro load_relation(relation) -%}
    {{ return(adapter.get_relation(relation.database, relation.schema, relation.identifier)) }}
{%- endmacro %}

{% macro load_cached_relation(relation) -%}
    {{ return(load_relation(relation)) }}
{%- endmacro %}

{% macro generate_schema_name_for_env(custom_schema_name, node) -%}
    {{ custom_schema_name | trim if target.name == 'prod' and custom_schema_name is not none else target.schema }}
{%- endmacro %}

{# A build is published whole or not at all, so it makes no difference on which side of a commit a hook runs. #}
{% macro before_begin(sql) %}{{ return(sql) }}{% endmacro %}
{% macro after_commit(sql) %}{{ return(sql) }}{% endmacro %}

{% macro should_store_failures() %}{{ return(false) }}{% endmacro %}
