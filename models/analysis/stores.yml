version: 2

models:
  - name: stores
    description: >
      Each store visited, under the name on its latest receipt.
    config:
      meta:
        grain: one row per store_id
    columns:
      - { name: store_id, description: "The retailer and the store's number, or its name where it has no number.", data_tests: [unique, not_null] }
      - { name: retailer, description: "The chain, in lower case." }
      - { name: store_number, description: "The retailer's key for the store." }
      - { name: store_name, description: Name of the store. }
      - { name: store_city, description: City of the store. }
      - { name: store_state, description: State or province of the store. }
