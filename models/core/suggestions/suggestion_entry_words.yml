version: 2

models:
  - name: suggestion_entry_words
    description: >
      The words that a catalog entry goes by: its own name's, and those of the items linked to it.
    config:
      meta:
        grain: one row per name of an entry and word
    columns:
      - { name: entry_name_id, description: "A number for the name, valid within one build." }
      - { name: catalog_id, description: The catalog entry. }
      - { name: linked_item_id, description: The linked item that gives the evidence. Null when the entry itself does. }
      - { name: word, description: The word. }
      - { name: is_required, description: "False for words of the brand, variant and type, which an item loses nothing by lacking." }
      - { name: is_describing, description: "Whether the word only describes, as organic does." }
      - { name: weight, description: Higher the fewer entries have the word. }
      - { name: name_weight, description: "The sum over the name's required words." }
