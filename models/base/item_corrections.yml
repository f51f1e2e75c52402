version: 2

models:
  - name: item_corrections
    description: >
      The corrections that apply. A null field is not corrected.
    config:
      meta:
        grain: one row per corrected normalized_item_id
    columns:
      - name: normalized_item_id
        description: The item, as written in the file.
        data_tests: [unique, not_null]
      - name: size_value
        description: The size of one unit of the pack. Set together with size_unit. 0 says that the item has none.
      - name: size_unit
        description: The unit of size_value, or none.
      - name: pack_qty
        description: Units in the pack. 0 says that it is no pack.
      - name: is_fee
        description: Whether the item is a fee and not a product.
