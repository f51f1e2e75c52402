{# A pack as text that is equal for equal packs in any unit of one dimension. Needs the units seed joined as `units`. #}
{% macro size_key(size_value, pack_qty) -%}
case
            when {{ size_value }} is not null and units.unit is not null
                then printf('%d x %.2e %s', coalesce({{ pack_qty }}, 1), {{ size_value }}::double * units.to_base, units.base_unit)
            else {{ pack_qty }}::varchar
        end
{%- endmacro %}
