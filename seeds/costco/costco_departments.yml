version: 2

seeds:
  - name: costco_departments
    description: Costco's department numbers. Receipts do not name them, so the names describe what was seen in each.
    config:
      meta:
        grain: one row per department
      column_types: { category_id: varchar, department: varchar, is_goods: boolean, sells_by_weight: boolean }
    columns:
      - { name: category_id, description: The number on the receipt line., data_tests: [unique] }
      - { name: department, description: What the exports show as category. }
      - { name: is_goods, description: False where every line is a fee. }
      - { name: sells_by_weight, description: Whether an amount that differs from the unit price means a weighed package. }
