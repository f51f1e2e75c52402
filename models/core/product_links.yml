version: 2

models:
  - name: product_links
    description: >
      What people have said about each pair of item and product. item_links holds the links that count.
    config:
      meta:
        grain: one row per normalized_item_id and catalog_id
    columns:
      - name: normalized_item_id
        description: The item, after aliases.
        data_tests: [not_null]
      - name: catalog_id
        description: The product, which may be missing from the catalog.
        data_tests: [not_null]
      - name: review_status
        description: A blank is approved, and an unknown word is pending.
        data_tests:
          - accepted_values:
              arguments:
                values: [approved, pending, rejected]
