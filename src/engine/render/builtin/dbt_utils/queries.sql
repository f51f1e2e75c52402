{% macro date_spine(datepart, start_date, end_date) %}{{ dbt.date_spine(datepart, start_date, end_date) }}{% endmacro %}

{# The numbers are doubles, as they are in dbt_utils. #}
{% macro generate_series(upper_bound) -%}
    {%- if upper_bound <= 0 %}{% do exceptions.raise_compiler_error('dbt_utils.generate_series takes a number above 0') %}{% endif -%}
    select cast(generated_number as double) as generated_number from ({{ dbt.generate_series(upper_bound | int) }})
{%- endmacro %}

{# On DuckDB, dbt_utils loses every row that holds a null. This keeps them, as dbt_utils does on other warehouses. #}
{% macro deduplicate(relation, partition_by, order_by) -%}
    select * from {{ relation }} qualify row_number() over (partition by {{ partition_by }} order by {{ order_by }}) = 1
{%- endmacro %}

{# A column takes its type from the first relation that has it. #}
{% macro union_relations(
    relations, column_override=none, include=[], exclude=[], source_column_name='_dbt_source_relation', where=none
) -%}
    {%- if include and exclude -%}
        {%- do exceptions.raise_compiler_error('dbt_utils.union_relations takes include or exclude, not both') -%}
    {%- endif -%}
    {%- if not execute %}{{ return('') }}{% endif -%}
    {%- set listed = (include or exclude or []) | map('lower') | list -%}
    {%- set types = {} -%}
    {%- set held = [] -%}
    {%- for relation in relations -%}
        {%- do dbt_utils._need_stored(relation, 'union_relations') -%}
        {%- set columns = adapter.get_columns_in_relation(relation) -%}
        {%- do held.append(columns | map(attribute='name') | list) -%}
        {%- for column in columns if (column.name | lower in listed) == (true if include else false) -%}
            {%- do types.setdefault(column.name, (column_override or {}).get(column.name, column.data_type)) -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- if not types %}{% do exceptions.raise_compiler_error('dbt_utils.union_relations found no columns') %}{% endif -%}
    {%- for relation in relations -%}
        {%- set own = held[loop.index0] -%}
        {%- set origin = [adapter.quote(relation.database), adapter.quote(relation.schema), adapter.quote(relation.identifier)] -%}
        (select
        {%- if source_column_name is not none %}
            '{{ dbt.escape_single_quotes(origin | join('.')) }}' as {{ source_column_name }},
        {%- endif -%}
        {%- for name, type in types.items() %}
            {{ dbt.cast(adapter.quote(name) if name in own else 'null', type) }} as {{ adapter.quote(name) }}{{ ',' if not loop.last }}
        {%- endfor %}
        from {{ relation }}{{ ' where ' ~ where if where }})
        {{ 'union all ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}
