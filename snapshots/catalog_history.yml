version: 2

snapshots:
  - name: catalog_history
    description: Every version of each catalog entry that a build has seen, so a renamed or deleted product can be traced.
    config:
      meta:
        grain: one row per catalog_id and version
    columns:
      - { name: catalog_id, description: "The product's id.", data_tests: [not_null] }
      - { name: dbt_scd_id, description: "The version's id.", data_tests: [unique] }
      - { name: dbt_valid_from, description: "When a build first saw this version, in UTC." }
      - { name: dbt_valid_to, description: "When a build saw it changed or deleted. Null for the present version." }
