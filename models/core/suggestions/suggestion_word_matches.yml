version: 2

models:
  - name: suggestion_word_matches
    description: >
      The catalog words that each word of an unlinked item could stand for: whole, cut short, without vowels, misspelled or glued to others.
    config:
      meta:
        grain: one row per item_word and entry_word
    columns:
      - { name: item_word, description: The word on the receipt. }
      - { name: entry_word, description: The word in the catalog. }
      - { name: weight, description: The weight of entry_word. }
      - { name: letters, description: "The length of item_word, up to 30." }
      - { name: letter_mask, description: One bit for each letter of item_word that entry_word explains. }
      - { name: quality, description: "How surely it explains them, up to 100." }
      - { name: strength, description: quality times the share of the letters explained. }
