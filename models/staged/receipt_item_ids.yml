version: 2

models:
  - name: receipt_item_ids
    description: >
      The item ids that the receipts themselves give, before any alias.
    config:
      meta:
        grain: one row per item id
    columns:
      - name: normalized_item_id
        description: The id.
        data_tests: [unique, not_null]
