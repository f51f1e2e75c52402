version: 2

models:
  - name: suggestion_item_names
    description: >
      Each wording of an item (as printed, cleaned, and the longer name) as words. It reads no decisions on links.
    config:
      meta:
        grain: one row per item and distinct set of words
    columns:
      - { name: item_name_id, description: "A number for the row, valid within one build.", data_tests: [unique, not_null] }
      - { name: normalized_item_id, description: The item within its retailer. }
      - { name: is_longer_name, description: "Whether the wording comes only from the retailer's longer name or second line." }
      - { name: words, description: "The distinct words, sorted, with abbreviations spelled out." }
