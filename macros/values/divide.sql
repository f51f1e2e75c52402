{#
  (dividend * times) / (divisor * per) as decimal(18, 4), rounded half away from zero; null for a divisor of 0 or a result too large.
  DuckDB's `/` goes through a double, so this divides integers. `times` and `per` are integers, the others have at most four places.
#}
{% macro divide(dividend, divisor, times='1', per='1') -%}
{%- set whole = 'bigint' if times == '1' else 'bigint::hugeint' -%}
try(round(
    (
        ((({{ dividend }})::decimal(18, 4) * 10000)::{{ whole }} * {{ times }} * 100000)
        // nullif((({{ divisor }})::decimal(18, 4) * 10000)::{{ whole }} * {{ per }}, 0)
    )::bigint::decimal(18, 0) * 0.00001,
    4
)::decimal(18, 4))
{%- endmacro %}
