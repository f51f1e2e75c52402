import { expect, test } from 'vitest'
import { queryRows } from '../support/warehouse.ts'
import { giantOrder, household, rebuild } from './household.ts'

test("a store's own barcode is told from a maker's, and a produce code is neither", async () => {
  const expected = {
    '201234000006': true,
    '20123500000': true,
    '0020123600000': true,
    '2012345678903': true,
    '028400090858': false,
    '2840009099': false,
    '4006381333931': false,
    '4011': undefined,
  }
  const lines = Object.keys(expected).map((upc) => [upc, 'GOODS', 100])
  const home = await household({ 'giant-web/raw/more.json': giantOrder(4, '2025-03-01T10:00', lines) })
  await rebuild(home)
  const rows = await queryRows(home.dataDir, 'from core.item_barcodes')
  const localOf = (upc) => rows.find((row) => row.normalized_item_id === `giant:upc:${Number(upc)}`)?.is_store_local
  expect(Object.fromEntries(Object.keys(expected).map((upc) => [upc, localOf(upc)]))).toEqual(expected)
})
