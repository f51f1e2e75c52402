import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tempFolder } from '../support/folders.ts'
import { buildData, queryRows } from '../support/warehouse.ts'
import {
  costcoDiscount,
  costcoLine,
  costcoReceipt,
  giantEntry,
  giantLine,
  giantOrder,
  giantText,
} from './synthetic-receipts.ts'

const COUNT = 150
const ODD_TEXT = [
  '',
  ' ',
  'N/A',
  'NaN',
  '-',
  '1,5',
  "';--",
  'é💥',
  '0.00',
  '999999999.99',
  '999999999.99-',
  '0000-00-00',
  '25:61',
]
const odd = fc.constantFrom<unknown>(
  ...ODD_TEXT,
  undefined,
  null,
  true,
  0,
  -1,
  0.001,
  999999999.99,
  -999999999.99,
  1e300,
  [],
  {},
)

/** `value`, with about one in six of its members, at any depth, replaced. */
function spoiled(value) {
  if (Array.isArray(value)) return fc.tuple(...value.map(spoiled))
  if (typeof value !== 'object') return fc.constant(value)
  const member = (inner) => fc.oneof({ weight: 5, arbitrary: spoiled(inner) }, { weight: 1, arbitrary: odd })
  return fc.record(Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, member(inner)])))
}

const samples = <T>(arbitrary: fc.Arbitrary<T>) => fc.sample(arbitrary, { seed: 7, numRuns: COUNT })

test('no value in any field fails a build or loses an order', async () => {
  const costco = costcoReceipt(
    '',
    [
      costcoLine('11', 'BEANS 6PK 8 OZ', 8),
      costcoDiscount('/11', -1, { frenchItemDescription1: '/11' }),
      costcoLine('12', 'LAMB', 20, { itemDepartmentNumber: 61, itemUnitPriceAmount: 8 }),
      costcoLine('13', 'REGULAR', 30, { itemDepartmentNumber: 53, fuelUomCode: 'GAL' }),
    ],
    {
      instantSavings: 1,
      couponArray: [{ amountCoupon: -1 }],
      tenderArray: [{ tenderDescription: 'Cash', amountTender: 57 }],
    },
  )
  const jam = giantLine('Jam 12 oz', 5, { primUpcCd: '4409', mvpSavings: 1, couponSavings: 1, totalPickedWeight: 2 })
  const web = giantOrder('', 3, [jam, jam], { couponsDiscountsTotal: 1 })
  const mail = fc.array(fc.constantFrom(...ODD_TEXT, '2.00', '1.50-'), { minLength: 5, maxLength: 5 })

  const receipts = samples<object>(spoiled(costco)).map((body, at) => ({ ...body, transactionBarcode: `c${at}` }))
  const records = samples<object>(spoiled(web)).map((body, at) => ({ ...body, orderId: `w${at}` }))
  const texts = samples(mail).map(([count, rate, amount, saving, tax], at) => {
    const rows = [
      ` ${count} lb @ ${rate} /lb`,
      giantEntry('PLUMS', `${amount} F`, 'WT'),
      giantEntry('SAVINGS', `${saving} F`),
    ]
    return giantText({ rows, tax, total: `${at}.17` })
  })
  const dataDir = tempFolder({
    'raw/costco.json': JSON.stringify(receipts),
    'raw/history.json': JSON.stringify({ records }),
    'raw/mail.txt': texts.join('\n'),
  })
  await buildData(dataDir)
  const counts = await queryRows(dataDir, 'select count(*)::integer as orders from core.orders group by source')
  expect(counts).toEqual([{ orders: COUNT }, { orders: COUNT }, { orders: COUNT }])
})
