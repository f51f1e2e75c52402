version: 2

models:
  - name: item_marks
    description: >
      The items that a person has excluded or deferred in the queue, under any of their ids.
    config:
      meta:
        grain: one row per marked item
    columns:
      - name: normalized_item_id
        description: The item, after aliases.
        data_tests: [unique]
      - name: is_excluded
        description: True if it is excluded, false if only deferred.
      - name: inherited_from
        description: The queue rows of its aliases that carry a mark; null if there are none.
