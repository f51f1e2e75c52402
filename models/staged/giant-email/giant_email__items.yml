version: 2

models:
  - name: giant_email__items
    description: Giant e-mail lines as the retailer gave them.
    config:
      materialized: view
      meta:
        grain: one row per receipt line
        columns_from: collected_items
        export: { path: giant-email/collected_items.csv, order_by: [retailer, order_id, line_no] }
