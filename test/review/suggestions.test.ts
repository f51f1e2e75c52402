import { beforeAll, describe, expect, test } from 'vitest'
import { catalog, costco, costcoItem, giant, giantItem, household, links } from '../analysis/household.ts'
import { buildData, queryRows } from '../support/warehouse.ts'

async function suggest(...files) {
  const data = household(...files)
  await buildData(data, { select: ['+link_suggestions'] })
  const rows = await queryRows(data, 'select * from core.link_suggestions order by normalized_item_id, rank')
  return Object.assign((item) => rows.filter((row) => row.normalized_item_id === item), { data })
}

const FRIENDLY =
  `milk, organic almond milk, bell pepper, cream cheese, sour cream, cheddar cheese, strawberries, shallots,
  black cherry yogurt, coconut water, chicken thighs, eggs, peaches, jalapeño, butter, paper towels, organic apples, tofu`
    .split(/,\s+/)
    .map((name) => [name, name])

const FOUND = [
  ['ORGANIC MILK', 'milk'],
  ['2% MILK', 'milk'],
  ['IMPRTD RED PPPRS', 'bell pepper'],
  ['ACME CRM CHEES8Z', 'cream cheese'],
  ['STRWBRRS 1LB', 'strawberries'],
  ['BLACKCHRY 0% 4PK', 'black cherry yogurt'],
  ['XXCOCOWTR 1L', 'coconut water'],
  ['CHCKN THI', 'chicken thighs'],
  ['LARGE EGG', 'eggs'],
  ['JALAPENOS', 'jalapeño'],
  ['CHEDDER CHESE', 'cheddar cheese'],
]
const JUNK = ['ORGANIC QUINOA', 'SEA SALT', 'PEAS', 'AA BATTERIES 8PK', 'RED WINE', '12345', "%_'\\"]

describe('a catalog of short names', () => {
  let suggestions: Awaited<ReturnType<typeof suggest>>
  beforeAll(async () => {
    suggestions = await suggest(
      giant('g1', '2025-01-01', [
        ...[...FOUND.map(([name]) => name), ...JUNK].map((name, at) => [at + 1, name, 1]),
        [101, 'SOUR CREAM', 1],
        [102, 'BUTTER', 1],
        [103, 'FARMHOUSE SPREAD', 1],
        [104, 'FARMHSE SPRD LIGHT', 1],
        [105, 'TOFU', 1],
        [106, 'OAT BRAN 32 OZ', 1],
        [107, 'OAT BRAN 5 OZ', 1],
        [108, 'ZESTY THING', 1, { upc: '036000291452' }],
        [110, 'COUNTER SLAW', 1, { upc: '212345000007' }],
        [109, 'PEACHES', 1, { upc: '3600029145' }],
      ]),
      costco('c1', '2025-01-02', [
        [201, 'KS CREATE A SZ', 20, { longName: 'Kirkland Signature Paper Towels, 12 rolls' }],
        [203, 'KS BACON', 9, { second: '4 COUNT SL' }],
        [204, 'KS SYRUP', 9, { second: '2 COUNT SL' }],
        [202, 'KETTLE', 20, { upc: '212345000007' }],
      ]),
      catalog([
        ...FRIENDLY,
        ['bran-1', 'oat bran', '', 1, 'lb'],
        ['bran-2', 'oat bran', '', 2, 'lb'],
        ['zest', 'lemon zest'],
      ]),
      links([
        [giantItem(101), 'sour cream', 'rejected'],
        [giantItem(103), 'butter'],
        [costcoItem(203), 'tofu'],
        ['giant:upc:212345000007', 'zest'],
        ['costco:upc:212345000007', 'tofu', 'pending'],
        [giantItem(105), 'tofu', 'pending'],
        ['giant:upc:36000291452', 'zest'],
        ['giant:upc:3600029145', 'peaches', 'pending'],
      ]),
    )
  })

  test.each(FOUND.map((pair, at) => [...pair, at + 1]))('%s is first taken for %s', (_, entry, number) => {
    expect(suggestions(giantItem(number))[0]).toMatchObject({ rank: 1, catalog_id: entry })
  })

  test.each(JUNK.map((name, at) => [name, FOUND.length + at + 1]))('%s gets nothing', (_, number) => {
    expect(suggestions(giantItem(number))).toEqual([])
  })

  test('a rejected pair stays away, and the others move up', () => {
    const left = suggestions(giantItem(101))
    expect(left.map((row) => row.catalog_id)).not.toContain('sour cream')
    expect(left.map((row) => row.rank)).toEqual(left.map((_, at) => at + 1))
  })

  test('a linked item gets nothing, but a pending link does not count', () => {
    expect(suggestions(giantItem(103))).toEqual([])
    expect(suggestions(giantItem(105))).toMatchObject([{ catalog_id: 'tofu', reason: 'Same name' }])
  })

  test('the names of linked items teach the catalog', () => {
    expect(suggestions(giantItem(104))).toMatchObject([
      { catalog_id: 'butter', reason: 'Similar name to FARMHOUSE SPREAD (giant), which is linked to it' },
    ])
  })

  test('a store brand, a unit or a stock code shared with a linked item is no evidence', () => {
    expect(suggestions(costcoItem(204))).toEqual([])
  })

  test("the retailer's longer name is used", () => {
    expect(suggestions(costcoItem(201))[0]).toMatchObject({
      catalog_id: 'paper towels',
      reason: "Similar name, going by the store's longer name",
    })
  })

  test('the same size, in any unit, outranks the same name', () => {
    const codes = (number) => suggestions(giantItem(number)).map((row) => [row.catalog_id, row.reason_code])
    expect(codes(106)).toEqual([
      ['bran-2', 'same_name_size'],
      ['bran-1', 'same_name'],
    ])
    expect(codes(107).map(([, code]) => code)).toEqual(['same_name', 'same_name'])
  })

  test("a store's own barcode is no evidence at another retailer", async () => {
    const items = await queryRows(
      suggestions.data,
      "select 1 from core.item_barcodes where barcode_key = '212345000007'",
    )
    expect(items).toHaveLength(2)
    expect(suggestions('costco:upc:212345000007')).toEqual([])
  })

  test('the same barcode without its padding and check digit outranks any name', () => {
    expect(suggestions('giant:upc:3600029145').map((row) => [row.catalog_id, row.reason_code])).toEqual([
      ['zest', 'same_upc'],
      ['peaches', 'same_name'],
    ])
  })
})

test('a catalog of one entry is offered only to the items it fits', async () => {
  const lines = [
    [1, 'WHL MLK', 1],
    [2, 'WHOLE WHEAT BREAD', 1],
  ]
  const suggestions = await suggest(giant('g1', '2025-01-01', lines), catalog([['m', 'whole milk']]))
  expect(suggestions(giantItem(1))).toMatchObject([{ catalog_id: 'm' }])
  expect(suggestions(giantItem(2))).toEqual([])
})
