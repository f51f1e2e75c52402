{% macro _need_stored(relation, caller_name) -%}
    {%- if relation is string or relation is none -%}
        {%- do exceptions.raise_compiler_error('dbt_utils.' ~ caller_name ~ ' takes a ref() or a source(), not ' ~ relation) -%}
    {%- elif relation.is_cte -%}
        {%- do exceptions.raise_compiler_error('dbt_utils.' ~ caller_name ~ ' cannot look into the ephemeral model ' ~ relation.name ~ ': make it a view') -%}
    {%- endif -%}
{%- endmacro %}

{% macro get_filtered_columns_in_relation(from, except=[]) -%}
    {%- do dbt_utils._need_stored(from, 'get_filtered_columns_in_relation') -%}
    {%- set unwanted = except | map('lower') | list -%}
    {%- set names = [] -%}
    {%- for column in (adapter.get_columns_in_relation(from) if execute else []) if column.name | lower not in unwanted -%}
        {%- do names.append(column.name) -%}
    {%- endfor -%}
    {{ return(names) }}
{%- endmacro %}

{% macro star(
    from, relation_alias=false, except=[], prefix='', suffix='', quote_identifiers=true, unquote_aliases=false, rename={}
) -%}
    {%- do dbt_utils._need_stored(from, 'star') -%}
    {%- if not execute %}{{ return('*') }}{% endif -%}
    {%- for name in dbt_utils.get_filtered_columns_in_relation(from, except) -%}
        {%- set label = prefix ~ name ~ suffix -%}
        {{ relation_alias ~ '.' if relation_alias }}{{ adapter.quote(name) if quote_identifiers else name }}
        {%- for old, new in rename.items() if old | lower == name | lower %} as {{ new }}
        {%- else -%}
            {%- if label != name %} as {{ adapter.quote(label) if quote_identifiers and not unquote_aliases else label }}{% endif -%}
        {%- endfor -%}
        {{ ',\n' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{% macro get_column_values(table, column, order_by='count(*) desc', max_records=none, default=none, where=none) -%}
    {%- if not execute %}{{ return(default or []) }}{% endif -%}
    {%- do dbt_utils._need_stored(table, 'get_column_values') -%}
    {%- if load_relation(table) is none -%}
        {%- if default is not none %}{{ return(default) }}{% endif -%}
        {%- do exceptions.raise_compiler_error('dbt_utils.get_column_values found no ' ~ table ~ ', and has no default') -%}
    {%- endif -%}
    {%- set query -%}
        select {{ column }} as value from {{ table }} where {{ where or 'true' }}
        group by {{ column }} order by {{ order_by }} {{ 'limit ' ~ max_records if max_records is not none }}
    {%- endset -%}
    {{ return(run_query(query).columns[0].values() | list or default) }}
{%- endmacro %}

{% macro get_single_value(query, default=none) -%}
    {%- set rows = run_query(query).rows if execute else [] -%}
    {{ return(rows[0][0] if rows | length else default) }}
{%- endmacro %}
