version: 2

seeds:
  - name: variants
    description: Words that tell one form of a product from another.
    config:
      meta:
        grain: one row per phrase
      column_types:
        phrase: varchar
        variant: varchar
    columns:
      - name: phrase
        description: Whole words as they stand after clean-up (upper case, no apostrophes, abbreviations expanded).
        data_tests: [unique, not_null]
      - name: variant
        description: The variant that the phrase states.
        data_tests: [not_null]
