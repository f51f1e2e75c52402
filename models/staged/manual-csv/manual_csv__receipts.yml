version: 2

models:
  - name: manual_csv__receipts
    description: Each order's fields, and the rows of its file that are its lines.
    config:
      meta:
        grain: one row per retailer and order
