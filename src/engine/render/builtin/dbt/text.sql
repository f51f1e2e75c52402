{% macro concat(fields) %}{{ fields | join(' || ') }}{% endmacro %}
{% macro hash(field) %}md5(cast({{ field }} as varchar)){% endmacro %}
{% macro length(expression) %}length({{ expression }}){% endmacro %}
{% macro position(substring_text, string_text) %}strpos({{ string_text }}, {{ substring_text }}){% endmacro %}
{% macro replace(field, old_chars, new_chars) %}replace({{ field }}, {{ old_chars }}, {{ new_chars }}){% endmacro %}
{% macro right(string_text, length_expression) %}right({{ string_text }}, {{ length_expression }}){% endmacro %}

{# A part beyond the last is null, where DuckDB's own split_part gives ''. #}
{% macro split_part(string_text, delimiter_text, part_number) -%}
    list_extract(str_split({{ string_text }}, {{ delimiter_text }}), {{ part_number }})
{%- endmacro %}

{# As in dbt, this only adds the quotes. Text that may hold one goes through escape_single_quotes first. #}
{% macro string_literal(value) %}{{ "'" ~ value ~ "'" }}{% endmacro %}
{% macro escape_single_quotes(expression) %}{{ (expression | string).replace("'", "''") }}{% endmacro %}
