version: 2

models:
  - name: costco_web__items
    description: Costco lines as the retailer gave them.
    config:
      materialized: view
      meta:
        grain: one row per receipt line
        columns_from: collected_items
        export: { path: costco-web/collected_items.csv, order_by: [retailer, order_id, line_no] }
