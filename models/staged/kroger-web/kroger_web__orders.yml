version: 2

models:
  - name: kroger_web__orders
    description: Kroger orders.
    config:
      meta:
        grain: one row per order
        columns_from: collected_orders
        export: { path: kroger-web/collected_orders.csv, order_by: [retailer, order_id] }
