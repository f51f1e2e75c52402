import fc from 'fast-check'
import { expect, test } from 'vitest'
import { buildData, queryRows } from '../support/warehouse.ts'
import { giant, household } from './household.ts'

/** `months` maps YYYY-MM to the price of each item, with null where it was not bought. */
async function indexOf(months) {
  const orders = Object.entries(months).map(([month, prices]) =>
    giant(
      month,
      `${month}-15`,
      prices.flatMap((price, at) => (price ? [[at + 1, `THING ${at}`, price]] : [])),
    ),
  )
  const data = household(...orders)
  await buildData(data, { select: ['+inflation_index'] })
  return queryRows(data, 'select * from analysis.inflation_index order by month')
}

/** The same least-squares fit by another road: item and month effects are fitted in turn until they settle. */
function fittedLevels(table) {
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
  const items = table[0]
    .map((_, item) => table.flatMap((prices, month) => (prices[item] ? [{ month, price: prices[item] }] : [])))
    .filter((seen) => seen.length > 1)
  let levels = table.map(() => 0)
  for (let round = 0; round < 2000; round++) {
    const sums = table.map(() => ({ weight: 0, level: 0 }))
    for (const seen of items) {
      const weight = mean(seen.map(({ price }) => price))
      const effect = mean(seen.map(({ month, price }) => Math.log(price) - levels[month]))
      for (const { month, price } of seen) {
        sums[month].weight += weight
        sums[month].level += weight * (Math.log(price) - effect)
      }
    }
    levels = sums.map((sum) => sum.level / sum.weight)
  }
  return levels.map((level) => 100 * Math.exp(level - levels[0]))
}

test('months are tied through any shared item; a month that shares none stays blank', async () => {
  const rows = await indexOf({
    '2023-11': [null, null, 7, null],
    '2023-12': [null, null, 8, null],
    '2024-01': [2, null, null, null],
    '2024-02': [2.2, 10, null, null],
    '2024-03': [null, null, null, 5],
    '2024-04': [22, null, null, null],
    '2025-01': [null, 11, null, null],
  })
  expect(rows.map((row) => [row.month, row.price_index, row.percent_vs_year_before])).toEqual([
    ['2023-11', null, null],
    ['2023-12', null, null],
    ['2024-01', '100.00', null],
    ['2024-02', '110.00', null],
    ['2024-03', null, null],
    ['2024-04', null, null],
    ['2025-01', '121.00', '21.0'],
  ])
})

test('on sparse, bouncing prices it is the least-squares fit, and comes back to 100 when they do', async () => {
  const price = fc.integer({ min: 300, max: 600 }).map((cents) => cents / 100)
  const month = fc.tuple(price, ...Array(7).fill(fc.option(price, { freq: 2 })))
  const check = async (drawn) => {
    const table = [...drawn, drawn[0]]
    const rows = await indexOf(Object.fromEntries(table.map((prices, at) => [`2024-0${at + 1}`, prices])))
    expect(rows.at(-1).price_index).toBe('100.00')
    for (const [at, level] of fittedLevels(table).entries()) {
      expect(Math.abs(rows[at].price_index - level)).toBeLessThan(0.006)
    }
  }
  await fc.assert(fc.asyncProperty(fc.array(month, { minLength: 5, maxLength: 8 }), check), {
    seed: 3,
    numRuns: 2,
    endOnFailure: true,
  })
})
