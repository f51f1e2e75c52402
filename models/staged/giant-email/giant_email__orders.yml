version: 2

models:
  - name: giant_email__orders
    description: Giant e-mail orders.
    config:
      meta:
        grain: one row per order
        columns_from: collected_orders
        export: { path: giant-email/collected_orders.csv, order_by: [retailer, order_id] }
