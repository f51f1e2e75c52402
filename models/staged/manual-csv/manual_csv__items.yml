version: 2

models:
  - name: manual_csv__items
    description: Imported CSV lines as the files gave them.
    config:
      materialized: view
      meta:
        grain: one row per receipt line
        columns_from: collected_items
        export: { path: manual-csv/collected_items.csv, order_by: [retailer, order_id, line_no] }
