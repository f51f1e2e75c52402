import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tempFolder } from '../support/folders.ts'
import { buildData } from '../support/warehouse.ts'
import { costcoCase, costcoPlan } from './costco-case.ts'
import { giantCase, giantPlan, SHORT_BY_BOTH_METHODS } from './giant-case.ts'
import { visitKey } from './ledger.ts'
import { drawShrinkable, shrinkInBatches } from './shrink-in-batches.ts'

const SEEDS = (process.env.LARDER_TEST_SEEDS ?? '1,2,3').split(',').map(Number)
const CASES_A_BUILD = 300
const TERMS = ['items_total', 'fees_total', 'unallocated_discount', 'tax', 'unexplained']

const plan = fc.oneof(costcoPlan, giantPlan)
const caseOf = (each, index) => (each.retailer === 'costco' ? costcoCase(each, index) : giantCase(each, index))

function groupBy(values, keyOf) {
  const groups = new Map()
  for (const value of values) groups.set(keyOf(value), [...(groups.get(keyOf(value)) ?? []), value])
  return groups
}

function filesOf(cases) {
  const byPath = groupBy(
    cases.flatMap(({ parts }) => parts),
    ({ path }) => path,
  )
  return Object.fromEntries(
    [...byPath].map(([path, parts]) => [path, parts[0].join(parts.map(({ content }) => content))]),
  )
}

/** Anything but money with two decimals stays text, and so equals nothing in a ledger. */
const centsOf = (text) => (/^-?\d+\.\d\d$/.test(text) ? Number(text.replace('.', '')) : text)

/** Builds the cases together, and gives the exported orders of each store and day in the form of a ledger. */
async function exportedOrders(cases) {
  const dataDir = tempFolder(filesOf(cases))
  await buildData(dataDir, { select: ['+spend_by_visit', '+purchases'] })
  const read = (name) => parse(readFileSync(join(dataDir, 'analysis', name)), { columns: true })
  const purchases = groupBy(read('purchases.csv'), (row) => row.retailer + row.order_id)
  const visits = read('spend_by_visit.csv')
  expect(visits.map((row) => row.retailer + row.order_id)).toEqual(expect.arrayContaining([...purchases.keys()]))
  const orderOf = (row) => ({
    ...Object.fromEntries([...TERMS, 'order_total'].map((term) => [term, centsOf(row[term])])),
    lines: (purchases.get(row.retailer + row.order_id) ?? []).map((line) => ({
      net: centsOf(line.net_line_total),
      fee: line.is_fee === 'true',
    })),
  })
  const byVisit = groupBy(visits, (row) => visitKey(row.retailer, row.store_number, row.purchase_date))
  return new Map([...byVisit].map(([key, rows]) => [key, rows.map(orderOf)]))
}

const disagreeing = (cases, exported) =>
  cases.flatMap(({ key, orders }, at) => (isDeepStrictEqual(exported.get(key), orders) ? [] : [at]))

async function findFailing(plans) {
  const cases = plans.map(caseOf)
  return disagreeing(cases, await exportedOrders(cases))
}

test.each(SEEDS)('every order counts once, and each term and line equals its ledger (seed %i)', async (seed) => {
  const drawn = [...drawShrinkable(plan, seed, CASES_A_BUILD), new fc.Value(SHORT_BY_BOTH_METHODS, undefined)]
  const cases = drawn.map(({ value }, index) => caseOf(value, index))
  const exported = await exportedOrders(cases)

  const failing = disagreeing(cases, exported)
  if (failing.length > 0) {
    const smallest = caseOf(
      await shrinkInBatches(
        plan,
        failing.map((at) => drawn[at]),
        findFailing,
      ),
      0,
    )
    const files = Object.entries(filesOf([smallest]))
      .flat()
      .join('\n')
    const alone = await exportedOrders([smallest])
    expect(alone.get(smallest.key), `${failing.length} cases disagree. Shrunk:\n${files}\n`).toEqual(smallest.orders)
  }

  expect(exported).toEqual(new Map(cases.map(({ key, orders }) => [key, orders])))
  for (const order of [...exported.values()].flat()) {
    expect(TERMS.reduce((sum, term) => sum + order[term], 0)).toBe(order.order_total)
  }
})
