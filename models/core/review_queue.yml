version: 2

models:
  - name: review_queue
    description: >
      What needs a person's decision, with the most money first, and then every row that a person has marked.
    config:
      meta:
        grain: one row per review_id
        export:
          path: review/review_queue.csv
          order_by: [queue_position]
          exclude: [queue_position]
          edited: { key: review_id }
    columns:
      - name: review_id
        description: Made from what the row is about, so it is the same in every build.
        data_tests: [unique, not_null]
      - name: queue_type
        description: What kind of decision is needed.
        data_tests:
          - accepted_values:
              arguments:
                values: [link_candidate, parse_issue, catalog_cleanup]
      - name: retailer
        description: The chain, where the row is about an item or an order.
      - name: normalized_item_id
        description: The item, where the row is about one.
      - name: normalized_row_id
        description: A single receipt line. No row that larder makes is about one.
      - name: catalog_id
        description: The first suggestion, or the product that the row is about.
      - name: reason_code
        description: Why the row is here, or why the product is suggested.
      - name: priority
        description: high from 100 at stake, medium from 20, else low.
      - name: raw_item_names
        description: Names as printed.
      - name: normalized_names
        description: Names as cleaned.
      - name: upc
        description: The item's barcode or PLU.
      - name: image_url
        description: The retailer's picture of the item.
      - name: example_prices
        description: The latest amounts paid.
      - name: seen_count
        description: The item's purchases, or the order's lines.
      - name: status
        description: The person's verdict. A word other than pending, approved, rejected or deferred is kept, and queued.
        data_tests: [not_null]
      - name: resolution_notes
        description: The person's notes.
      - name: created_at
        description: Day of the first purchase.
      - name: updated_at
        description: Day of the latest purchase.
      - name: catalog_name
        description: The name of catalog_id.
      - name: money_at_stake
        description: Spend on the item or product, or the part of the order that is unexplained.
        data_tests: [not_null]
      - name: detail
        description: The reason, in words.
      - name: is_open
        description: Whether the cause is still there and no verdict has been given.
        data_tests: [not_null]
      - name: queue_position
        description: The row's place in the queue, from 1. Not exported.
