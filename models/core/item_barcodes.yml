version: 2

models:
  - name: item_barcodes
    description: >
      Each item's barcode in the two forms by which it can be matched: without padding, and with a check digit added
      to that.
    config:
      meta:
        grain: one row per item and barcode_key
    columns:
      - name: normalized_item_id
        description: The item.
        data_tests: [not_null]
      - name: barcode_key
        description: Two items that share a key have the same barcode.
        data_tests: [not_null]
      - name: is_store_local
        description: Whether it is a store's own barcode, which means nothing at another retailer.
