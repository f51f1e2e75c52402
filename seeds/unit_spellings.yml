version: 2

seeds:
  - name: unit_spellings
    description: The words that make the number before them a size or a count.
    config:
      meta:
        grain: one row per spelling
      column_types:
        spelling: varchar
        unit: varchar
        role: varchar
        multiplier: integer
        minimum: integer
        maximum: integer
    columns:
      - name: spelling
        description: In upper case, without spaces, hyphens or full stops.
        data_tests: [unique, not_null]
      - name: unit
        description: The unit it stands for.
        data_tests:
          - not_null
          - relationships:
              arguments:
                to: ref('units')
                field: unit
      - name: role
        description: >-
          A measure is a weight or volume. A size beside a pack is of each piece, beside a portion it is of the whole,
          and beside a count it may be either.
        data_tests:
          - not_null
          - accepted_values:
              arguments:
                values: [measure, pack, count, portion]
      - name: multiplier
        description: Units in one of these, such as 12 for a dozen.
        data_tests: [not_null]
      - name: minimum
        description: A smaller number before this word is something else, as in OMEGA 3 SOFTGELS.
      - name: maximum
        description: A larger number before this word is something else, such as a model number.
