{% macro current_timestamp() %}now(){% endmacro %}
{% macro date(year, month, day) %}make_date({{ year }}, {{ month }}, {{ day }}){% endmacro %}
{% macro date_trunc(datepart, date) %}date_trunc({{ dbt.string_literal(datepart) }}, {{ date }}){% endmacro %}

{% macro dateadd(datepart, interval, from_date_or_timestamp) -%}
    ({{ from_date_or_timestamp }} + interval '1 {{ datepart }}' * cast({{ interval }} as bigint))
{%- endmacro %}

{# Weeks are the Sundays crossed. Going back to the same weekday counts one more, as it does in dbt-duckdb. #}
{% macro datediff(first_date, second_date, datepart) -%}
    {%- set start = dbt.cast(first_date, 'timestamp') -%}
    {%- set end = dbt.cast(second_date, 'timestamp') -%}
    {%- if datepart == 'week' -%}
        ((date_diff('day', {{ start }}, {{ end }}) + dayofweek({{ start }}) - dayofweek({{ end }})) // 7
            - cast({{ start }} > {{ end }} and dayofweek({{ start }}) = dayofweek({{ end }}) as integer))
    {%- else -%}
        date_diff('{{ datepart }}', {{ start }}, {{ end }})
    {%- endif -%}
{%- endmacro %}

{% macro last_day(date, datepart) -%}
    (cast({{ dbt.dateadd(datepart, 1, dbt.date_trunc(datepart, date)) }} as date) - 1)
{%- endmacro %}

{% macro date_spine(datepart, start_date, end_date) -%}
    {%- set moment = dbt.dateadd(datepart, 'steps_taken', start_date) -%}
    select {{ moment }} as date_{{ datepart }}
    from (select unnest(range({{ dbt.datediff(start_date, end_date, datepart) }})) as steps_taken)
    where {{ moment }} <= {{ end_date }}
{%- endmacro %}
