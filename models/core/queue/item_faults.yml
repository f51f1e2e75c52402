version: 2

models:
  - name: item_faults
    description: >
      Corrections and aliases that do not apply as they were written.
    config:
      meta:
        grain: one row per fault
    columns:
      - name: reason_code
        description: The kind of fault.
        data_tests: [not_null]
      - name: detail
        description: The file, the line and the cause, in words.
