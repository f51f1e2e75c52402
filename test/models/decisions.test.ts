import { beforeAll, expect, test } from 'vitest'
import { type Built, buildReceipts, costcoReceipt, costcoLine as line } from './synthetic-receipts.ts'

const csv = (...rows) => `${rows.join('\n').replaceAll('#', 'costco:item:')}\n`
const names = ['MILK', 'MILK B', 'MILK C', 'BEANS 12 OZ', 'TOTE', 'LOOP A', 'LOOP B', 'CROSS', 'TWICE', 'JUNK 2 LB']
const lines = names.map((name, at) => line(at + 1, name, 6))

let built: Built
let bought: Built['orders']
beforeAll(async () => {
  const lamb = line(11, 'LAMB', 6, { itemDepartmentNumber: 61, itemUnitPriceAmount: 2 })
  built = await buildReceipts(
    { 'receipt.json': costcoReceipt('r', [...lines, lamb]) },
    {
      'review/item_corrections.csv': csv(
        'normalized_item_id,size_value,size_unit,pack_qty,is_fee',
        ...['#1,1,gal,2,', '#3,2,qt,,', '#4,,,6,', '#5,,,,true', '#10,lots,cubits,-1,maybe', '#11,1,lb,,'],
      ),
      'review/item_aliases.csv': csv(
        'normalized_item_id,same_as_item_id',
        ...['#2,#1', '#3,#2', '#6,#7', '#7,#6', '#8,giant:upc:1', '#9,', ',#1'],
      ),
      'review/catalog.csv': csv('catalog_id,catalog_name', 'milk,Whole milk', 'soda,Soda'),
      'review/product_links.csv': csv('normalized_item_id,catalog_id', '#1,milk', '#9,milk', '#9,soda', '#8,gone'),
    },
  )
  bought = await built.query('select * from core.purchases order by line_no')
})

test('a chain of aliases gives one item, with its link', async () => {
  for (const row of bought.slice(0, 3)) {
    expect(row).toMatchObject({ normalized_item_id: 'costco:item:1', catalog_name: 'Whole milk' })
  }
  expect(built.lines('r')[2]).toMatchObject({
    normalization_basis: 'approved_retailer_alias',
    receipt_item_id: 'costco:item:3',
  })
  const [milk] = await built.query("select * from core.items where normalized_item_id = 'costco:item:1'")
  expect(milk).toMatchObject({ seen_count: 3, spend: '18.00', raw_item_names: 'MILK | MILK B | MILK C' })
})

test("corrections reach unit prices, and an item's own comes before an inherited one", () => {
  const sizes = bought.slice(0, 4).map((row) => [row.normalized_quantity, row.size_unit, row.effective_price])
  expect(sizes).toEqual([
    ['2.0000', 'gal', '3.0000'],
    ['2.0000', 'gal', '3.0000'],
    ['4.0000', 'qt', '1.5000'],
    ['72.0000', 'oz', '0.0833'],
  ])
  expect(bought[0]).toMatchObject({ price_per_fl_oz_basis: 'corrected_size', price_per_count_basis: 'corrected_pack' })
})

test('a stated size replaces an inferred weight', () => {
  expect(bought[10]).toMatchObject({ price_per_lb: '6.0000', price_per_lb_basis: 'corrected_size' })
})

test('a fee flag moves the money from items to fees', () => {
  expect(built.order('r')).toMatchObject({ items_total: '60.00', fees_total: '6.00', unexplained: '0.00' })
})

test('cycles, other retailers, doubled links and nonsense change nothing', () => {
  expect(bought.slice(5, 10).map((row) => [row.normalized_item_id, row.catalog_id])).toEqual(
    [6, 7, 8, 9, 10].map((number) => [`costco:item:${number}`, null]),
  )
  expect(bought[9]).toMatchObject({ price_per_lb: '3.0000', is_fee: false })
})
