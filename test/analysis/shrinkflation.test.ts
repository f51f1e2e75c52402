import { expect, test } from 'vitest'
import { buildData, queryRows } from '../support/warehouse.ts'
import { catalog, costco, costcoItem, giant, household, links } from './household.ts'

test('a smaller pack at a higher unit price is found, and its look-alikes are not', async () => {
  const sized = (number, name, amount, second) => [number, name, amount, { second }]
  const data = household(
    costco('c1', '2025-01-01', [
      sized(11, 'COFFEE', 12, '40 OZ'),
      sized(21, 'TISSUE', 20, '30 CT'),
      sized(31, 'CEREAL', 8, '2 LB'),
      sized(41, 'FAIR NUTS', 10, '40 OZ'),
      sized(51, 'TWO SIZES', 10, '40 OZ'),
      sized(61, 'RELABELLED', 10, '2 LB'),
      sized(71, 'ON SALE', 10, '40 OZ'),
      [9071, '/71', -4],
      sized(81, 'HALVED', 10, '64 OZ'),
    ]),
    costco('c2', '2025-02-01', [
      sized(11, 'COFFEE', 12, '32 OZ'),
      sized(22, 'TISSUE', 19, '24 CT'),
      sized(32, 'CRUNCHY OATS', 8, '28 OZ'),
      sized(41, 'FAIR NUTS', 8, '32 OZ'),
      sized(52, 'TWO SIZES', 9, '32 OZ'),
      sized(61, 'RELABELLED', 11, '907 G'),
      sized(71, 'ON SALE', 8, '32 OZ'),
      sized(82, 'HALVED', 7, '32 OZ'),
    ]),
    costco('c3', '2025-03-01', [sized(51, 'TWO SIZES', 10, '40 OZ'), sized(11, 'COFFEE', 13, '32 OZ')]),
    giant('g1', '2025-01-01', [[1, 'GRAPES', 5, { lb: 2.5 }]]),
    giant('g2', '2025-02-01', [[1, 'GRAPES', 5, { lb: 2 }]]),
    catalog([['cereal', 'cereal']]),
    links([31, 32].map((number) => [costcoItem(number), 'cereal'])),
  )
  await buildData(data, { select: ['+shrinkflation'] })

  const rows = await queryRows(
    data,
    `select product_name, evidence, old_pack, new_pack, size_change_percent, unit_price_change_percent
    from analysis.shrinkflation order by new_item_id`,
  )
  expect(rows.map(Object.values)).toEqual([
    ['COFFEE', 'same_item', '40 oz', '32 oz', '-20.0', '25.0'],
    ['TISSUE', 'same_name', '30 count', '24 count', '-20.0', '18.8'],
    ['cereal', 'same_catalog_product', '2 lb', '28 oz', '-12.5', '14.3'],
  ])
})
