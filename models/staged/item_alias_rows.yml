version: 2

models:
  - name: item_alias_rows
    description: >
      The aliases file, each row followed to the end of its chain or given the reason why it cannot be.
    config:
      meta:
        grain: one row per row of review/item_aliases.csv
    columns:
      - name: sheet_line
        description: The row's line in its file.
        data_tests: [unique, not_null]
      - name: final_item_id
        description: The id at the end of the chain.
      - name: fault
        description: Why the row does not apply; null if it does.
        data_tests:
          - accepted_values:
              arguments:
                values: [incomplete_row, alias_cycle, alias_across_retailers, conflicting_aliases, unknown_item]
