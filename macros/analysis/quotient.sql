{#
    One exact decimal over another, rounded half away from zero; null when the divisor is 0 or the result does not fit.
    DuckDB divides in floating point, where a true half can land just short, so the quotient is nudged outward.
#}
{% macro quotient(dividend, divisor, places=4) -%}
try_cast(({{ dividend }})::double / nullif({{ divisor }}, 0)::double * (1 + 1e-14) as decimal(18, {{ places }}))
{%- endmacro %}

{# By how many percent `after` exceeds `before`, to one place. #}
{% macro percent_change(before, after) -%}
{{ quotient('(' ~ after ~ ' - ' ~ before ~ ')::double * 100', before, 1) }}
{%- endmacro %}
