import { beforeAll, describe, expect, test } from 'vitest'
import {
  type Built,
  buildReceipts,
  costcoDiscount as discount,
  costcoLine as line,
  costcoReceipt as receipt,
} from './synthetic-receipts.ts'

const french = (frenchItemDescription1) => ({ frenchItemDescription1 })
const levy = { itemDepartmentNumber: 0, itemUnitPriceAmount: 0 }
const meat = (itemUnitPriceAmount) => ({ itemDepartmentNumber: 61, itemUnitPriceAmount })
const pump = (more) => line('800', 'REGULAR', 40, { itemDepartmentNumber: 53, itemUnitPriceAmount: 3.199, ...more })
const fuel = { documentType: 'FuelReceipts' }
const oats = line('11', 'OATS', 8)
const tea = line('12', 'TEA', 6)

const SPELLINGS = ['/11', '/    11', '/\u00a011', '#11', 'TPD/11', 'CPN/11', 'MVM/ 11']
const receipts = [
  ...SPELLINGS.map((name, at) => receipt(`spelling${at}`, [oats, tea, discount(name, -1)])),
  receipt('basket', [oats, discount('CPN/BASKET', -1), tea, discount('CPN/$5 OFF $50', -5)]),
  receipt('not-discounts', [line('21', '#4 FILTERS', 5), line('22', 'B/S THIGHS', 9)]),
  receipt('nearest', [discount('/11', -0.25), oats, oats, discount('/11', -1), discount('/11', -2), oats]),
  receipt('french', [oats, tea, discount('/CEREAL', -1, french('/11'))]),
  receipt('french-name', [{ ...oats, ...french('AVOINE') }, tea, discount('TPD/CEREAL', -1, french('AVOINE'))]),
  receipt('position', [
    oats,
    line('90', 'CA REDEMP VAL N/11', 0.6, { ...levy, ...french('/11') }),
    line('12', 'TEA', 0, { unit: 0 }),
    discount('/CEREAL', -1),
    discount('/12', -0.5),
  ]),
  receipt('too-large', [oats, discount('/CEREAL', -1), discount('CPN/TRADE IN', -50), line('13', 'TV', 90)]),
  receipt('refund', [line('11', 'OATS 2 LB', -8), discount('/11', 2)], { transactionType: 'Refund' }),
  receipt('adjustment', [discount('/11', -2, french('/0'))]),
  receipt('elsewhere', [tea, discount('/CEREAL', -2, french('/0'))]),
  receipt('fees', [
    line('91', 'ECO FEE BAT', 0.3),
    line('92', 'STATE LEVY', 1, levy),
    line('93', 'RENEWAL', 65, { itemDepartmentNumber: 95, itemUnitPriceAmount: 99.99 }),
    discount('/PROMO', -5),
    line('0', 'Dept Ring', 4, { unit: 0, itemDepartmentNumber: 0, itemUnitPriceAmount: 99.99 }),
    line('94', 'DEPOSIT BOX', 20),
  ]),
  receipt('weighed', [
    line('31', 'LAMB', 20, meat(8)),
    discount('/31', -5),
    line('32', 'BACON', 12, meat(12)),
    line('31', 'LAMB', -20, meat(9)),
    line('33', 'TOWEL', 20, { itemUnitPriceAmount: 8 }),
    line('34', 'HAM', 20, meat(99.99)),
  ]),
  receipt('canada', [line('31', 'LAMB', 20, meat(10))], { warehouseCountry: 'CA' }),
  receipt('hst', [line('31', 'LAMB', 20, meat(10))], { warehouseCountry: 'US', subTaxes: { aTaxLegend: 'HST' } }),
  receipt('gallons', [pump({ fuelUnitQuantity: 12.504, fuelUomCode: 'GAL' })], fuel),
  receipt('filler', [pump({ itemUnitPriceAmount: 3.2 })], fuel),
  receipt('litres', [pump({ itemUnitPriceAmount: 1.6, fuelUnitQuantity: 25, fuelUomCode: 'LTR' })], fuel),
  receipt('prices', [
    line('41', 'BEANS', 24, { unit: 2, itemDescription02: '6PK 8 OZ' }),
    line('42', 'RICE 1 KG', 10),
    line('43', 'BULBS 200CT', 0.01),
    line('43', 'BULBS 200CT', -0.01),
    line('44', 'OIL 2 QT', 16),
  ]),
  receipt('identity', [
    line('0051', 'A', 1),
    line(51, 'B', 1, { itemUPCNumber: 0 }),
    line('52', 'C', 1, { itemUPCNumber: '0012345678905' }),
    line('0', "Mac & Cheese 'N' 2%", 1, { itemDescription02: '1.5 LB' }),
    line(null, null, 1),
  ]),
]

let built: Built
beforeAll(async () => {
  built = await buildReceipts({ 'receipts.json': receipts })
})

test('every one of these receipts adds up', () => {
  expect(built.orders.map((order) => order.unexplained)).toEqual(receipts.map(() => '0.00'))
})

describe('discounts', () => {
  const matched = (id) => built.column(id, 'matched_discount_amount')

  test.each(SPELLINGS.map((name, at) => [name, at]))('%s names its item', (name, at) => {
    expect(built.column(`spelling${at}`, 'net_line_total')).toEqual(['7.00', '6.00', '-1.00'])
    expect(built.lines(`spelling${at}`)[2]).toMatchObject({
      is_item: false,
      is_discount_line: true,
      is_coupon_line: /^(CPN|MVM)/.test(name),
      normalized_item_id: null,
      matched_line_no: 1,
    })
  })

  test('a slash or a hash within a name is a product', () => {
    expect(built.column('not-discounts', 'is_item')).toEqual([true, true])
  })

  test('go to the nearest earlier line, else the nearest later, and add up', () => {
    expect(matched('nearest')).toEqual([null, '-0.25', '-3.00', null, null, null])
  })

  test.each(['french', 'french-name'])('the French field comes before position: %s', (id) => {
    expect(matched(id)).toEqual(['-1.00', null, null])
  })

  test('position passes over a deposit and a void, and a void takes no discount', () => {
    expect(matched('position')).toEqual(['-1.00', null, null, null, null])
    expect(built.column('position', 'is_item')).toEqual([true, true, false, false, false])
    expect(built.order('position')).toMatchObject({ fees_total: '0.60', unallocated_discount: '-0.50' })
  })

  test('position is no evidence for more than the line cost', () => {
    expect(matched('too-large')).toEqual(['-1.00', null, null, null])
  })

  test('are positive on a refund, where prices stay positive', () => {
    expect(built.lines('refund')[0]).toMatchObject({
      net_line_total: '-6.00',
      normalized_quantity: '-2.0000',
      price_per_lb: '3.0000',
    })
  })

  test.each(['adjustment', 'elsewhere'])('stay unallocated when the item is on another receipt: %s', (id) => {
    expect(built.order(id).unallocated_discount).toBe('-2.00')
    expect(built.lines(id).at(-1).parse_notes).toMatch(/^unallocated/)
  })
})

test('fees are known by name or department, and have no unit price', () => {
  expect(built.column('fees', 'is_fee')).toEqual([true, true, true, false, false, false])
  expect(built.order('fees')).toMatchObject({ fees_total: '61.30', items_total: '24.00' })
  expect(built.column('fees', 'price_per_each')).toEqual([null, null, null, null, null, '20.0000'])
})

test('a weight is inferred only from a real rate, on a sale, in a department that weighs', () => {
  expect(built.column('weighed', 'normalized_quantity_unit')).toEqual(['lb', null, 'each', 'each', 'each', 'each'])
  expect(built.lines('weighed')[0]).toMatchObject({
    category: 'Meat and fish',
    normalized_quantity: '2.5000',
    price_per_lb: '6.0000',
    price_per_lb_basis: 'amount_over_unit_price',
    price_per_each: null,
  })
})

test.each(['canada', 'hst'])('Canada weighs in kilograms: %s', (id) => {
  expect(built.lines(id)[0]).toMatchObject({ unit: 'KG', normalized_quantity: '2.0000', price_per_lb: '4.5359' })
})

test.each([
  ['gallons', '12.5040', 'gal', '3.1990', 'fuel_quantity'],
  ['filler', '12.5000', 'gal', '3.2000', 'amount_over_unit_price'],
  ['litres', '25.0000', 'l', '1.6000', 'fuel_quantity'],
])('fuel: %s', (id, normalized_quantity, normalized_quantity_unit, effective_price, price_per_fl_oz_basis) => {
  const expected = { normalized_quantity, normalized_quantity_unit, effective_price, price_per_fl_oz_basis }
  expect(built.lines(id)[0]).toMatchObject({ ...expected, measure_type: 'volume', price_per_lb: null })
})

test('unit prices convert within a dimension, and round a half up', () => {
  const [beans, rice, bulbs, returned, oil] = built.lines('prices')
  expect(beans).toMatchObject({
    normalized_quantity: '96.0000',
    price_per_each: '12.0000',
    price_per_count: '2.0000',
    price_per_oz: '0.2500',
    price_per_lb: '4.0000',
    price_per_lb_basis: 'parsed_size',
  })
  expect(rice).toMatchObject({ normalized_quantity_unit: 'kg', price_per_lb: '4.5359', price_per_fl_oz: null })
  expect([bulbs.price_per_count, returned.price_per_count]).toEqual(['0.0001', '0.0001'])
  expect(oil).toMatchObject({ price_per_fl_oz: '0.2500', price_per_oz: null, price_per_oz_basis: null })
})

test('identity is the UPC, then the item number, then the printed name', () => {
  expect(built.lines('identity').map((item) => [item.normalized_item_id, item.normalization_basis])).toEqual([
    ['costco:item:51', 'exact_retailer_item_id'],
    ['costco:item:51', 'exact_retailer_item_id'],
    ['costco:upc:12345678905', 'exact_upc'],
    ['costco:name:mac-and-cheese-n-2%-1.5-lb', 'exact_name_size_pack'],
    [null, null],
  ])
})

test('a coupon for the basket is not put on the line above', () => {
  expect(built.order('basket')).toMatchObject({ items_total: '14.00', unallocated_discount: '-6.00' })
})
