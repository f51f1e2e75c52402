{#
  The columns item_id and item_id_basis, from the strongest exact evidence on the line.
  People's decisions hang on these ids, so they use nothing but the line's own raw fields, and their spelling must not change.
#}
{% macro item_identity() -%}
case
    when line_kind = 'discount' then null
    when ltrim(upc, '0') <> '' then 'exact_upc'
    when ltrim(retailer_item_id, '0') <> '' then 'exact_retailer_item_id'
    when concat(item_name, item_description) <> '' then 'exact_name_size_pack'
end as item_id_basis,
case item_id_basis
    when 'exact_upc' then retailer || ':upc:' || ltrim(upc, '0')
    when 'exact_retailer_item_id' then retailer || ':item:' || ltrim(retailer_item_id, '0')
    when 'exact_name_size_pack' then retailer || ':name:' || {{ name_slug("concat_ws(' ', item_name, item_description)") }}
end as item_id
{%- endmacro %}

{# Needs no quoting in a shell, and keeps the marks that tell products apart: 1.5L, 1/2, 2%, 4#, +LEMONS. #}
{% macro name_slug(name) -%}
coalesce(
    nullif(trim(regexp_replace(replace(lower(nfc_normalize({{ name }})), '&', ' and '), '[^\pL\pN./%#+]+', '-', 'g'), '-'), ''),
    left(md5(trim({{ name }})), 8)
)
{%- endmacro %}
