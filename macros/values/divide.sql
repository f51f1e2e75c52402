{#
  (dividend * times) / (divisor * per) as decimal(18, 4), rounded half away from zero. Null for a divisor of 0 or figures past nine digits.
  DuckDB's `/` goes through a double, so this divides integers. `times` and `per` are integers, the others have at most four places.
  The bounds are tested outright, because the optimizer lifts shared terms out of try().
#}
{% macro divide(dividend, divisor, times='1', per='1') -%}
{%- set whole = 'bigint' if times == '1' and per == '1' else 'bigint::hugeint' -%}
case when abs({{ dividend }}) < 1000000000 and abs({{ divisor }}) < 1000000000 then round(
    try_cast(
        ((({{ dividend }})::decimal(18, 4) * 10000)::{{ whole }} * {{ times }} * 100000)
        // nullif((({{ divisor }})::decimal(18, 4) * 10000)::{{ whole }} * {{ per }}, 0)
        as decimal(18, 0)
    ) * 0.00001,
    4
)::decimal(18, 4) end
{%- endmacro %}
