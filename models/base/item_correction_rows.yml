version: 2

models:
  - name: item_correction_rows
    description: >
      The corrections file, typed. A cell that cannot be read is null, and a size or pack of `none` is 0.
    config:
      meta:
        grain: one row per row of review/item_corrections.csv
    columns:
      - name: sheet_line
        description: The row's line in its file.
        data_tests: [unique, not_null]
      - name: unread_cells
        description: Which cells could not be read, in words; null if all were.
