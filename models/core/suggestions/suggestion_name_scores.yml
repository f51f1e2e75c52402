version: 2

models:
  - name: suggestion_name_scores
    description: >
      The candidates that have enough in common to be suggested.
    config:
      meta:
        grain: one row per pair of an item name and an entry name
    columns:
      - { name: normalized_item_id, description: The item within its retailer. }
      - { name: catalog_id, description: The catalog entry. }
      - { name: linked_item_id, description: The linked item that gives the evidence. Null when the entry itself does. }
      - { name: is_longer_name, description: "Whether the wording comes only from the retailer's longer name or second line." }
      - { name: similarity, description: "From 0 to 1, where the two have the same words." }
