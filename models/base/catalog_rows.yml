version: 2

models:
  - name: catalog_rows
    description: >
      The catalog file with its numbers, units and dates typed. A cell that cannot be read is null.
    config:
      meta:
        grain: one row per row of review/catalog.csv
    columns:
      - name: sheet_line
        description: The row's line in its file.
        data_tests: [unique, not_null]
      - name: unread_cells
        description: Which cells could not be read, in words; null if all were.
      - name: unread_date
        description: Which date could not be read, in words.
