import { beforeAll, expect, test } from 'vitest'
import { type Built, buildReceipts, giantEntry as entry, giantText } from './synthetic-receipts.ts'

const rows = [
  'PRODUCE',
  ' 2.10 lb @ 1.50 /lb',
  entry('PLUMS', '3.15 F', 'WT'),
  ' 2.10 lb @ 1.00 /lb = 2.10',
  entry('BONUS BUY SAVINGS', '1.05-F'),
  '   PRICE YOU PAY           2.10',
  ' 3 @ 0.80',
  entry('+LIMES', '2.40 F'),
  ' 3 @ 0.30',
  entry('SAVINGS', '0.90- '),
  '   PRICE YOU PAY FOR   3   1.50',
  'HOME & PET',
  'Age Restricted: 18',
  entry('MR SHINE 12Z', '4.00 T'),
  entry('SHINE CPN', '4.00-T', 'SC'),
  '   PRICE YOU PAY           FREE',
  entry('TOTAL FLAKES', '5.00 F'),
  entry('$2 OFF WYB2', '2.00-F', 'SC'),
  entry('BAG CHARGE', '0.10NP', 'MR'),
]
const full = (day) => giantText({ day, rows, tax: '0.24', total: '6.94' })
const milk = entry('OAT MILK', '3.00 F')
const small = (more) => giantText({ day: '05/01/24', rows: ['DAIRY', milk], total: '3.00', ...more })
const FULL = '42-20240305-1810-6.94'

let built: Built
beforeAll(async () => {
  built = await buildReceipts({
    'full.txt': full('03/05/24'),
    'again.txt': full('03/05/24').replace(/Payment[\s\S]*/, ''),
    'unindented.txt': full('03/06/24').replace(/^ +/gm, ''),
    'squeezed.txt': full('03/07/24').replace(/ +/g, ' '),
    'one-minute.txt': [small(), small({ till: '5 7' }), small({ rows: [milk, milk], total: '6.00' })].join('\n'),
    'void.txt': small({
      time: '12:05am',
      rows: [
        'DAIRY',
        milk,
        entry('SAVINGS', '1.00-F'),
        'ITEM VOID',
        entry('OAT MILK', '3.00-F'),
        entry('SAVINGS', '1.00 F'),
        milk,
      ],
    }),
    'coupon.txt': small({ time: '08:00am', rows: [milk, entry('MFR COUPON', '1.00-F')], total: '2.00' }),
    'refund.txt': small({ time: '09:00am', rows: [' 2 @ 3.00', entry('OAT MILK', '6.00-F')], total: '6.00-' }),
    'coupons.txt': small({
      time: '10:00am',
      rows: [
        milk,
        entry('JAM', '4.00 F'),
        entry('JAM CPN', '0.50-F', 'SC'),
        entry('OAT MILK', '0.25-F', 'SC'),
        entry('THANK YOU', '1.00-T', 'SC'),
      ],
      total: '5.25',
    }),
    'odd.txt': small({ day: '02/30/24', rows: [milk, entry('JAM', 'N/A F')], total: '7.00' }),
  })
})

test('reads items, rates, savings, coupons and fees', () => {
  const read = built.lines(FULL).map((line) => [line.item_name, line.category, line.qty, line.net_line_total])
  expect(read).toEqual([
    ['PLUMS', 'PRODUCE', '1.000', '2.10'],
    ['BONUS BUY SAVINGS', 'PRODUCE', null, '-1.05'],
    ['+LIMES', 'PRODUCE', '3.000', '1.50'],
    ['SAVINGS', 'PRODUCE', null, '-0.90'],
    ['MR SHINE 12Z', 'HOME & PET', '1.000', '0.00'],
    ['SHINE CPN', 'HOME & PET', null, '-4.00'],
    ['TOTAL FLAKES', 'HOME & PET', '1.000', '5.00'],
    ['$2 OFF WYB2', 'HOME & PET', null, '-2.00'],
    ['BAG CHARGE', 'HOME & PET', '1.000', '0.10'],
  ])
  expect(built.lines(FULL)[0]).toMatchObject({
    normalized_item_id: 'giant:name:plums',
    unit: 'LB',
    unit_price: '1.500',
    picked_weight: '2.100',
    price_per_lb: '1.0000',
    price_per_lb_basis: 'picked_weight',
  })
})

test('reads the order from its fuller copy', () => {
  expect(built.order(FULL)).toMatchObject({
    items_total: '8.60',
    fees_total: '0.10',
    unallocated_discount: '-2.00',
    tax: '0.24',
    unexplained: '0.00',
    store_city: 'RIVERTON',
    payment_method: 'VISA',
    raw_order_path: 'raw/full.txt',
    notes: null,
  })
})

test.each(['06', '07'])('text that lost its spaces reads the same: day %s', (day) => {
  const content = (id) =>
    built.lines(id).map(({ order_id, order_date, normalized_row_id, raw_order_path, ...rest }) => rest)
  expect(content(`42-202403${day}-1810-6.94`)).toEqual(content(FULL))
})

test('receipts of one minute are told apart by total, then by till', () => {
  const ids = built.orders.map((order) => order.order_id).filter((id) => id.startsWith('42-20240501-1810'))
  expect(ids).toEqual(['42-20240501-1810-3.00', '42-20240501-1810-3.00-5-7', '42-20240501-1810-6.00'])
})

test('a void cancels its item and its savings', () => {
  const items = built.lines('42-20240501-0005-3.00').filter((line) => line.is_item)
  expect(items.map((line) => [line.qty, line.net_line_total, line.category])).toEqual([
    ['1.000', '2.00', 'DAIRY'],
    ['-1.000', '-2.00', 'DAIRY'],
    ['1.000', '3.00', 'DAIRY'],
  ])
})

test('a refund is negative throughout', () => {
  expect(built.order('42-20240501-0900-r6.00')).toMatchObject({ refund_order: true, unexplained: '0.00' })
  expect(built.lines('42-20240501-0900-r6.00')[0]).toMatchObject({ qty: '-2.000', price_per_each: '3.0000' })
})

test('a store coupon goes to the item it names, else to the item above if their tax flags agree', () => {
  expect(built.column('42-20240501-1000-5.25', 'matched_line_no')).toEqual([null, null, 2, 1, null])
})

test('an impossible date and an unreadable amount are reported with their order', () => {
  expect(built.orders.find((order) => order.raw_order_path === 'raw/odd.txt')).toMatchObject({
    purchase_date: null,
    purchase_count: 2,
    unexplained: '4.00',
    notes: 'cannot read date "02/30/24"; line 2: cannot read amount "N/A"',
  })
})

test('card digits go no further than the base table', async () => {
  expect(JSON.stringify(await built.query('select * from staged.giant_email__receipts'))).not.toContain('8642')
})

test('a coupon without the store prefix is a discount, not a return', () => {
  expect(built.lines('42-20240501-0800-2.00')).toMatchObject([
    { net_line_total: '2.00' },
    { is_item: false, is_coupon_line: true },
  ])
})
