version: 2

models:
  - name: catalog_faults
    description: >
      Catalog rows that are incomplete, unreadable or doubled.
    config:
      meta:
        grain: one row per fault
    columns:
      - name: reason_code
        description: The kind of fault.
        data_tests: [not_null]
      - name: detail
        description: The file, the line and the cause, in words.
