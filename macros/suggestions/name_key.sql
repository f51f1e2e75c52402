{# A list of words as text that is equal whatever their order, number (singular or plural) or stated size. #}
{% macro name_key(words) -%}
array_to_string(list_sort(list_distinct(list_transform(
            list_filter({{ words }}, lambda part: not regexp_full_match(part, '[0-9.]+')),
            lambda part: {{ word_stem('part') }}
        ))), ' ')
{%- endmacro %}
