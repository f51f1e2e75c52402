version: 2

models:
  - name: giant_web__orders
    description: Giant web orders.
    config:
      meta:
        grain: one row per order
        columns_from: collected_orders
        export: { path: giant-web/collected_orders.csv, order_by: [retailer, order_id] }
