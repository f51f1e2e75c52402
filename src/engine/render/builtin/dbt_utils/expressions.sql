{% macro generate_surrogate_key(field_list) -%}
    {%- do dbt_utils._need_list(field_list, 'generate_surrogate_key') -%}
    {%- set blank = '' if var('surrogate_key_treat_nulls_as_empty_strings', false) else '_dbt_utils_surrogate_key_null_' -%}
    md5({% for field in field_list -%}
        ifnull(cast({{ field }} as varchar), '{{ blank }}'){{ " || '-' || " if not loop.last }}
    {%- endfor %})
{%- endmacro %}

{% macro safe_divide(numerator, denominator) -%}
    ({{ numerator }}) / nullif(({{ denominator }}), 0)
{%- endmacro %}

{# As in dbt_utils, the sum has no brackets of its own. #}
{% macro safe_add(field_list) -%}
    {%- do dbt_utils._need_list(field_list, 'safe_add') -%}
    {%- for field in field_list %}ifnull({{ field }}, 0){{ ' + ' if not loop.last }}{% endfor -%}
{%- endmacro %}

{% macro group_by(n) %}group by {{ range(1, n + 1) | join(', ') }}{% endmacro %}

{% macro pivot(
    column, values, alias=true, agg='sum', cmp='=', prefix='', suffix='',
    then_value=1, else_value=0, quote_identifiers=true, distinct=false
) -%}
    {%- for value in values -%}
        {%- set name = prefix ~ value ~ suffix -%}
        {%- set matches = column ~ ' ' ~ cmp ~ ' ' ~ dbt.string_literal(dbt.escape_single_quotes(value)) -%}
        {{ agg }}({{ 'distinct ' if distinct }}case when {{ matches }} then {{ then_value }} else {{ else_value }} end)
        {%- if alias %} as {{ adapter.quote(name) if quote_identifiers else dbt_utils.slugify(name) }}{% endif -%}
        {{ ',\n' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{% macro slugify(string) -%}
    {%- set kept = [] -%}
    {%- for letter in (string or '') | lower | replace('-', ' ') -%}
        {%- if letter in 'abcdefghijklmnopqrstuvwxyz0123456789_' -%}
            {%- do kept.append(letter) -%}
        {%- elif letter == ' ' and (loop.first or loop.previtem != ' ') -%}
            {%- do kept.append('_') -%}
        {%- endif -%}
    {%- endfor -%}
    {{ return(('_' if kept and kept[0].isdigit() else '') ~ kept | join) }}
{%- endmacro %}

{% macro _need_list(value, caller_name) -%}
    {%- if value is string or value is mapping or value is not iterable -%}
        {%- do exceptions.raise_compiler_error('dbt_utils.' ~ caller_name ~ " takes a list, such as ['a', 'b']") -%}
    {%- endif -%}
{%- endmacro %}
