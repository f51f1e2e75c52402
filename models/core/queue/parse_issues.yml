version: 2

models:
  - name: parse_issues
    description: >
      The items with a doubtful size or an unread value, and the orders that do not add up or could not be read in full.
    config:
      meta:
        grain: one row per such item or order
    columns:
      - name: review_id
        description: parse and the item, or order, the retailer and the order, joined by colons.
        data_tests: [unique, not_null]
