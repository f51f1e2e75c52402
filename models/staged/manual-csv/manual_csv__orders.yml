version: 2

models:
  - name: manual_csv__orders
    description: Imported CSV orders.
    config:
      meta:
        grain: one row per order
        columns_from: collected_orders
        export: { path: manual-csv/collected_orders.csv, order_by: [retailer, order_id] }
