version: 2

models:
  - name: cleanup_issues
    description: >
      Everything in the review files that a person needs to mend.
    config:
      meta:
        grain: one row per kind of fault and the item, product or file that has it
    columns:
      - name: review_id
        description: cleanup, the reason code and the subject, joined by colons.
        data_tests: [unique, not_null]
      - name: detail
        description: The file, the line and the cause, in words.
