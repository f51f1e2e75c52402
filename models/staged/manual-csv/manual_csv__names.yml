version: 2

models:
  - name: manual_csv__names
    description: What each distinct name and stated size say about the product, in the columns that the name_columns macro lists.
    config:
      meta:
        grain: one row per item_name and item_description
