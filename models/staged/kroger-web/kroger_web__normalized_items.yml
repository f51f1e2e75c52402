version: 2

models:
  - name: kroger_web__normalized_items
    description: Kroger lines with identity, size, discounts and unit prices.
    config:
      meta:
        grain: one row per receipt line
        columns_from: normalized_items
        export: { path: kroger-web/normalized_items.csv, order_by: [retailer, order_id, line_no] }
