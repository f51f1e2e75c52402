version: 2

models:
  - name: product_link_rows
    description: >
      Every statement that an item is or is not a product, from the links file and from statuses typed into the queue.
    config:
      meta:
        grain: one row per row of review/product_links.csv, or decided link row of the queue
    columns:
      - name: normalized_item_id
        description: The item, after aliases.
      - name: written_item_id
        description: The item, as written.
      - name: sheet
        description: The file that holds the row.
        data_tests: [not_null]
      - name: review_status
        description: In lower case; approved where the cell is blank.
        data_tests: [not_null]
      - name: unread_date
        description: Which date could not be read, in words.
