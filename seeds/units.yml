version: 2

seeds:
  - name: units
    description: The units a size or a quantity can have, with conversions inside one dimension. Volumes are US liquid measures.
    config:
      meta:
        grain: one row per unit
      column_types:
        unit: varchar
        dimension: varchar
        to_oz: decimal(18,15)
        to_fl_oz: decimal(18,15)
        base_unit: varchar
        to_base: decimal(18,10)
        is_metric: boolean
    columns:
      - name: unit
        description: The unit as the exports write it.
        data_tests: [unique, not_null]
      - name: dimension
        description: What the unit measures. Nothing converts from one dimension to another.
        data_tests:
          - not_null
          - accepted_values:
              arguments:
                values: [weight, volume, count, each]
      - name: to_oz
        description: Ounces in one unit of weight. Exact for US units; rounded to 15 places for metric ones.
      - name: to_fl_oz
        description: Fluid ounces in one unit of volume. Exact for US units; rounded to 15 places for metric ones.
      - name: base_unit
        description: The unit in which every factor of the dimension is exact.
      - name: to_base
        description: Base units in one unit, exactly.
        data_tests: [not_null]
      - name: is_metric
        description: Whether the unit gives way to a US one when a label states both.
