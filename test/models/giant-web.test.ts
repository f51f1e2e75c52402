import { beforeAll, expect, test } from 'vitest'
import {
  type Built,
  buildReceipts,
  giantEntry,
  giantText,
  giantLine as line,
  giantOrder as order,
} from './synthetic-receipts.ts'

const jam = (amount, more) => line('Plum Jam 12 oz', amount, { podId: 7, primUpcCd: '001234500678', ...more })
const mail = (day, time, name) => giantText({ day, time, rows: [giantEntry(name, '4.00 F')], total: '4.00' })

const orders = [
  order('before', 3, [jam(5, { mvpSavings: 1.5, couponSavings: -0.5 })]),
  order('after', 3, [jam(3, { mvpSavings: 2 })]),
  order('before-taxed', 3.3, [jam(5, { mvpSavings: 2 })]),
  order('after-taxed', 3.2, [jam(3, { mvpSavings: 2 })]),
  order('basket', 2, [jam(3, { mvpSavings: 2 })], { couponsDiscountsTotal: 1 }),
  order('refund', -3, [jam(-5, { shipQy: -1, rewardSavings: 2 })], { refundOrder: true }),
  order(900, '5.35', [
    line('Pears', '3.00', { primUpcCd: 4409, lbEachCd: 'LB', totalPickedWeight: 1.5, unitPrice: 2 }),
    line('Deli Ham', 2.25, { podId: 8, lbEachCd: 'LB' }),
    line('Paper Bag Charge', 0.1),
    line('Out Of Stock', 0, { shipQy: 0 }),
    line('Mystery', 'N/A'),
  ]),
  order('evening', 4, [jam(4)], { orderDate: '2024-06-01T18:00:00' }),
  order('twin-1', 4, [jam(4)], { orderDate: '2024-06-02' }),
  order('twin-2', 4, [jam(4)], { orderDate: '2024-06-02' }),
]
const history = {
  records: [
    order('before', 3, undefined, { paymentMethod: 'Visa ending in 8642' }),
    order('only-listed', 9, undefined),
    order('listed-and-mailed', 4, undefined, { orderDate: '2024-06-03' }),
  ],
}

let built: Built
beforeAll(async () => {
  built = await buildReceipts({
    ...Object.fromEntries(orders.map((body) => [`${body.orderId}.json`, body])),
    'history.json': history,
    'mail.txt': [
      mail('06/01/24', '09:00am', 'BREAD'),
      mail('06/01/24', '06:00pm', 'JAM'),
      mail('06/02/24', '09:00am', 'JAM'),
      mail('06/03/24', '09:00am', 'JAM'),
    ].join('\n'),
  })
})

test.each([
  ['before', '-2.00', '3.00', '0.00', 'before'],
  ['after', null, '3.00', '0.00', 'after'],
  ['before-taxed', '-2.00', '3.00', '0.30', 'before'],
  ['after-taxed', null, '3.00', '0.20', 'after'],
  ['basket', null, '3.00', '0.00', 'after'],
  ['refund', '2.00', '-3.00', '0.00', 'before'],
])('the total decides whether savings are already off: %s', (id, matched, net, unexplained, reading) => {
  expect(built.lines(id)[0]).toMatchObject({
    matched_discount_amount: matched,
    net_line_total: net,
    parse_notes: expect.stringContaining(`${reading} savings`),
    parse_issue: null,
  })
  expect(built.order(id).unexplained).toBe(unexplained)
})

test('reads weights, fees, unshipped lines and identities', () => {
  const read = (row) => [row.normalized_item_id, row.is_item, row.is_fee, row.measure_type, row.price_per_lb]
  expect(built.lines('900').map(read)).toEqual([
    ['giant:upc:4409', true, false, 'weight', '2.0000'],
    ['giant:item:8', true, false, 'weight', null],
    ['giant:name:paper-bag-charge', true, true, null, null],
    ['giant:name:out-of-stock', false, false, null, null],
    ['giant:name:mystery', true, false, 'each', null],
  ])
  expect(built.order('900').notes).toContain('line 5: cannot read')
  expect(built.lines('before')[0]).toMatchObject({ upc: '001234500678', normalized_item_id: 'giant:upc:1234500678' })
})

test('the history adds to an order and never replaces it', () => {
  expect(built.order('before')).toMatchObject({ payment_method: 'Visa', raw_order_path: 'raw/before.json' })
  expect(built.order('only-listed')).toMatchObject({ unexplained: '9.00', raw_order_path: 'raw/history.json' })
})

test('a visit seen by both methods counts once, one to one, and stays in both collections', async () => {
  const june = "between '2024-06-01' and '2024-06-03'"
  const counted = await built.query(`select order_id from core.purchases where purchase_date ${june} order by 1`)
  expect(counted.map((row) => row.order_id)).toEqual([
    '42-20240601-0900-4.00',
    '42-20240603-0900-4.00',
    'evening',
    'twin-1',
    'twin-2',
  ])
  expect(await built.query(`select order_id from normalized.collected_orders where order_date ${june}`)).toHaveLength(8)
})
