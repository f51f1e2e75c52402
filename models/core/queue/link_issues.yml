version: 2

models:
  - name: link_issues
    description: >
      The items that still need a product, each with its best suggestion. Fees need none.
    config:
      meta:
        grain: one row per unlinked item
    columns:
      - name: review_id
        description: link, a colon and the item.
        data_tests: [unique, not_null]
