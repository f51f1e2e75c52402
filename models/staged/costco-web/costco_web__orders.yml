version: 2

models:
  - name: costco_web__orders
    description: Costco orders.
    config:
      meta:
        grain: one row per order
        columns_from: collected_orders
        export: { path: costco-web/collected_orders.csv, order_by: [retailer, order_id] }
