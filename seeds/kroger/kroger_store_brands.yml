version: 2

seeds:
  - name: kroger_store_brands
    description: The words that mark Kroger's own brands.
    config:
      meta:
        grain: one row per phrase
      column_types:
        phrase: varchar
        brand: varchar
        must_lead: boolean
    columns:
      - name: phrase
        description: Whole words as they stand after clean-up (upper case, no apostrophes, abbreviations expanded).
        data_tests: [unique, not_null]
      - name: brand
        description: The brand as its owner writes it.
        data_tests: [not_null]
      - name: must_lead
        description: Whether the phrase counts only at the start of a name, because it is also an ordinary word.
        data_tests: [not_null]
