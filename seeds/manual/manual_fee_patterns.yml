version: 2

seeds:
  - name: manual_fee_patterns
    description: Names of lines in imported CSV files that are not goods.
    config:
      meta:
        grain: one row per pattern
      column_types: { pattern: varchar, line_kind: varchar }
    columns:
      - {
          name: pattern,
          description: "A LIKE pattern for the whole name in upper case: % is any text, _ one character.",
        }
      - {
          name: line_kind,
          description: "levy for a charge that rides on the product above it, fee for one that stands alone.",
        }
