version: 2

models:
  - name: queue_notes
    description: >
      What people have typed into the exported review queue.
    config:
      meta:
        grain: one row per review_id that a person has marked
    columns:
      - name: review_id
        description: The queue row.
        data_tests: [unique, not_null]
      - name: status
        description: pending, approved, rejected or deferred; any other word is kept as typed.
        data_tests: [not_null]
      - name: is_link
        description: Whether the row asks which product an item is.
