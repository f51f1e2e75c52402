{#
  A column for each top-level field of `shape`, read from the JSON text `document`.
  The list of one keeps DuckDB from copying the parse into a later filter, which would do it twice.
#}
{% macro json_fields(document, shape) -%}
unnest([from_json({{ document }}, '{{ shape }}')], max_depth := 2)
{%- endmacro %}
