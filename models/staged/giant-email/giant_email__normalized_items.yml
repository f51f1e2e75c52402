version: 2

models:
  - name: giant_email__normalized_items
    description: Giant e-mail lines with identity, size, discounts and unit prices.
    config:
      meta:
        grain: one row per receipt line
        columns_from: normalized_items
        export: { path: giant-email/normalized_items.csv, order_by: [retailer, order_id, line_no] }
