with names as (
    select distinct item_name, item_description, concat_ws(', ', item_name, nullif(item_description, '')) as size_text
    from {{ ref('manual_csv__lines') }}
),

sized as ({{ parse_sizes('names', 'size_text') }}),

cleaned as ({{ clean_names('sized', 'text_without_sizes') }})

select item_name, item_description, {{ name_columns() }} from cleaned
