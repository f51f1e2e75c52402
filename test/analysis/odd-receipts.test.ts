import { expect, test } from 'vitest'
import { buildData, queryRows } from '../support/warehouse.ts'
import { costco, giant, household } from './household.ts'

test('no odd receipt fails the build, loses spend or gets a price it should not have', async () => {
  const odd = [
    [1, 'NO AMOUNT', undefined],
    [2, 'NO UNITS 8 OZ', 3, { qty: 0 }],
    [3, 'TINY 0.001 G', 99999999.99],
    [4, 'VAST 9999 GAL', 0.01, { qty: 99999 }],
    [5, 'MINUS UNITS', 3, { qty: -1 }],
    [6, 'MINUS AMOUNT', -3],
    [undefined, undefined, 1],
    [9, 'BREAD', 2],
  ]
  const data = household(
    ...['0001-01-01', '2024-01-01', '2025-01-01', '9999-12-31', 'some day'].map((date, at) =>
      giant(`g${at}`, date, odd),
    ),
    giant('empty', '2025-02-01', []),
    costco('refund', '2025-03-01', [[7, 'KETTLE', -20]]),
    costco('overpaid', '2025-04-01', [
      [7, 'KETTLE', 20],
      [8, '/7', -25],
    ]),
  )
  await buildData(data)

  const unpriced = await queryRows(
    data,
    `select raw_item_name from analysis.purchase_prices
    where raw_item_name is not null group by all having count(comparable_price) = 0 order by all`,
  )
  expect(unpriced.map((row) => row.raw_item_name)).toEqual(
    expect.arrayContaining(['KETTLE', 'MINUS AMOUNT', 'MINUS UNITS', 'NO AMOUNT']),
  )
  expect(await queryRows(data, 'select distinct price_index from analysis.inflation_index order by all')).toEqual([
    { price_index: '100.00' },
    { price_index: null },
  ])
})
