version: 2

models:
  - name: catalog
    description: >
      The products that a person has named. Of two rows with one id, the first that has a name is used.
    config:
      meta:
        grain: one row per catalog_id
    columns:
      - name: catalog_id
        description: The product's id.
        data_tests: [unique, not_null]
      - name: catalog_name
        description: The name a person approved.
      - name: product_type
        description: The generic product, such as milk.
      - name: category
        description: The broad section, such as dairy.
      - name: size_value
        description: The size of one unit, where it is part of what the product is.
