version: 2

models:
  - name: manual_csv__visits
    description: The visits in hand-typed sheets that no later version has replaced.
    config:
      meta:
        grain: one row per file and visit
