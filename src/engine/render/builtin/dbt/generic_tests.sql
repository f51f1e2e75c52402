{% test not_null(model, column_name) %}
select * from {{ model }} where {{ column_name }} is null
{% endtest %}

{% test unique(model, column_name) %}
select {{ column_name }}, count(*) as n_records
from {{ model }}
where {{ column_name }} is not null
group by {{ column_name }}
having count(*) > 1
{% endtest %}

{% test accepted_values(model, column_name, values, quote=true) %}
select {{ column_name }}, count(*) as n_records
from {{ model }}
where {{ column_name }} not in (
    {%- for value in values -%}
        {{ "'" ~ (value | string | replace("'", "''")) ~ "'" if quote else value }}{{ ', ' if not loop.last }}
    {%- endfor -%}
)
group by {{ column_name }}
{% endtest %}

{% test relationships(model, column_name, to, field) %}
select child.missing_key
from (select {{ column_name }} as missing_key from {{ model }} where {{ column_name }} is not null) as child
anti join (select {{ field }} as known_key from {{ to }}) as parent on child.missing_key = parent.known_key
{% endtest %}

{% test constraint_key(model, columns, nullable) %}
select {{ columns | join(', ') }}, count(*) as n_records
from {{ model }}
group by all
having
    {%- if nullable %} count(*) > 1 and {{ columns | join(' is not null and ') }} is not null
    {%- else %} count(*) > 1 or {{ columns | join(' is null or ') }} is null
    {%- endif %}
{% endtest %}

{% test constraint_check(model, expression) %}
select * from {{ model }} where not ({{ expression }})
{% endtest %}
