version: 2

models:
  - name: kroger_web__items
    description: Kroger lines as the retailer gave them.
    config:
      materialized: view
      meta:
        grain: one row per receipt line
        columns_from: collected_items
        export: { path: kroger-web/collected_items.csv, order_by: [retailer, order_id, line_no] }
