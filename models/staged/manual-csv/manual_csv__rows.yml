version: 2

models:
  - name: manual_csv__rows
    description: Every row of every imported CSV file, typed, with its file's place among the others by time of saving.
    config:
      meta:
        grain: one row per file and line
