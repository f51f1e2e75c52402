version: 2

models:
  - name: giant_email__names
    description: What each distinct item name says about the product, its brand and its size.
    config:
      meta:
        grain: one row per item_name and category
    columns:
      - name: item_name
        description: The name as printed.
        data_tests: [not_null]
      - name: category
        description: The department, or empty.
        data_tests: [not_null]
      - name: item_name_norm
        description: The name in upper case, without decoration, stock codes, sizes or the store brand, and with abbreviations expanded.
      - name: brand_guess
        description: The store brand or national brand that the name states.
      - name: variant
        description: The variants that the name states, in alphabetical order.
      - name: is_store_brand
        description: Whether the name marks one of the retailer's own brands.
        data_tests: [not_null]
      - name: size_value
        description: The weight or volume of one unit of the pack. Blank unless the name leaves no doubt.
      - name: size_unit
        description: The unit of size_value.
        data_tests:
          - relationships:
              arguments:
                to: ref('units')
                field: unit
      - name: pack_qty
        description: Units in the pack. A count alone has no size.
      - name: size_notes
        description: Why a size or count in the name was not taken.
