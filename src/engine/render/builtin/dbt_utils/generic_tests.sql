{% test expression_is_true(model, expression, column_name=none) %}
select * from {{ model }} where not ({{ column_name or '' }} {{ expression }})
{% endtest %}

{% test unique_combination_of_columns(model, combination_of_columns, quote_columns=false) %}
select
    {% for name in combination_of_columns %}{{ adapter.quote(name) if quote_columns else name }}, {% endfor -%}
    count(*) as n_records
from {{ model }}
group by all
having count(*) > 1
{% endtest %}

{% test accepted_range(model, column_name, min_value=none, max_value=none, inclusive=true) %}
select * from {{ model }}
where false
    {%- if min_value is not none %} or {{ column_name }} {{ '<' if inclusive else '<=' }} {{ min_value }}{% endif %}
    {%- if max_value is not none %} or {{ column_name }} {{ '>' if inclusive else '>=' }} {{ max_value }}{% endif %}
{% endtest %}

{% test not_empty_string(model, column_name, trim_whitespace=true) %}
select * from {{ model }} where {{ 'trim(' ~ column_name ~ ')' if trim_whitespace else column_name }} = ''
{% endtest %}

{% test at_least_one(model, column_name, group_by_columns=[]) %}
select * from ({{ dbt_utils._counts(model, column_name, group_by_columns) }}) where n_counted = 0
{% endtest %}

{% test not_constant(model, column_name, group_by_columns=[]) %}
select * from ({{ dbt_utils._counts(model, 'distinct ' ~ column_name, group_by_columns) }}) where n_counted = 1
{% endtest %}

{# As in dbt_utils, a group that only one side has, or whose key is null, is not compared. #}
{% test equal_rowcount(model, compare_model, group_by_columns=[]) %}
{{ config(fail_calc='coalesce(sum(diff_count), 0)') }}
select ours.* exclude (n_counted), ours.n_counted as count_a, theirs.n_counted as count_b, abs(count_a - count_b) as diff_count
from ({{ dbt_utils._counts(model, '*', group_by_columns) }}) as ours
join ({{ dbt_utils._counts(compare_model, '*', group_by_columns) }}) as theirs
    on ours.n_counted != theirs.n_counted
    {%- for name in group_by_columns %} and ours.{{ name }} = theirs.{{ name }}{% endfor %}
{% endtest %}

{% test equality(model, compare_model, compare_columns=none, exclude_columns=none, precision=none) %}
{{ config(fail_calc="2 * greatest(count(*) filter (which_diff = 'a_minus_b'), count(*) filter (which_diff = 'b_minus_a'))") }}
{%- if compare_columns and exclude_columns -%}
    {%- do exceptions.raise_compiler_error('dbt_utils.equality takes compare_columns or exclude_columns, not both') -%}
{%- endif -%}
{%- if not execute %}{{ return('') }}{% endif -%}
{%- set cells = dbt_utils._compared_cells(model, compare_model, compare_columns, exclude_columns or [], precision) | join(', ') %}
with ours as (select {{ cells }} from {{ model }}), theirs as (select {{ cells }} from {{ compare_model }})
select 'a_minus_b' as which_diff, * from (from ours except from theirs)
union all
select 'b_minus_a', * from (from theirs except from ours)
{% endtest %}

{% test relationships_where(model, column_name, to, field, from_condition='true', to_condition='true') %}
select child.missing_key
from (select {{ column_name }} as missing_key from {{ model }} where {{ column_name }} is not null and {{ from_condition }}) as child
anti join (select {{ field }} as known_key from {{ to }} where {{ to_condition }}) as parent on child.missing_key = parent.known_key
{% endtest %}

{% macro _counts(model, counted, groups) -%}
    select {% for name in groups %}{{ name }}, {% endfor %}count({{ counted }}) as n_counted from {{ model }} group by all
{%- endmacro %}

{% macro _compared_cells(model, other, chosen, unwanted, precision) -%}
    {%- if chosen and not precision %}{{ return(chosen) }}{% endif -%}
    {%- do dbt_utils._need_stored(model, 'equality') -%}
    {%- set names = (chosen or dbt_utils.get_filtered_columns_in_relation(model, unwanted)) | map('lower') | sort -%}
    {%- if not chosen and names != dbt_utils.get_filtered_columns_in_relation(other, unwanted) | map('lower') | sort -%}
        {%- do exceptions.raise_compiler_error(model ~ ' and ' ~ other ~ ' have different columns: set compare_columns or exclude_columns') -%}
    {%- endif -%}
    {%- set cells = [] -%}
    {%- for column in adapter.get_columns_in_relation(model) if column.name | lower in names -%}
        {%- set rounded = 'round(' ~ dbt.cast(column.quoted, dbt.type_numeric()) ~ ', ' ~ precision ~ ') as ' ~ column.quoted -%}
        {%- do cells.append(rounded if precision and (column.is_float() or column.is_numeric()) else column.quoted) -%}
    {%- endfor -%}
    {{ return(cells) }}
{%- endmacro %}
