version: 2

models:
  - name: manual_csv__normalized_items
    description: Imported CSV lines with identity, size, discounts and unit prices.
    config:
      meta:
        grain: one row per receipt line
        columns_from: normalized_items
        export: { path: manual-csv/normalized_items.csv, order_by: [retailer, order_id, line_no] }
