{# For registers that save space by running a size into its neighbours: `CHEDDAR8Z`, `3LBAPPLES`.
   Two letters must come first, so that `V8` and `2X40OZ` stay whole. #}
{% macro unglue_sizes(text) -%}
    upper({{ text }})
        .regexp_replace('(\d(?:OZ|LBS|CT|PK))([A-Z]{3})', '\1 \2', 'g')
        .regexp_replace('(\dLB)([A-RT-Z][A-Z]{2})', '\1 \2', 'g')
        .regexp_replace('(\d(?:CT|PK))(\d)', '\1 \2', 'g')
        .regexp_replace('([A-Z]{2})((?:\d+[X/-])*\d+(?:\.\d+)?(?:Z|OZ|FZ|LBS?|CT|PK|DZ|ML|KG|GAL|QT)\b)', '\1 \2', 'g')
{%- endmacro %}
