import { json, serve } from './serve.ts'
import { visits } from './visits.ts'

const KEY_PARTS = ['divisionNumber', 'storeNumber', 'transactionDate', 'terminalNumber', 'transactionId']
const cookie = (n) => `sid=synthetic-kroger-session-${n}`
const usd = (cents) => `USD ${(cents / 100).toFixed(2)}`

export function krogerReceipt({ number, date, lines, total }) {
  return {
    purchaseId: {
      receiptId: `099~00123~${date}~7~${number}`,
      fulfillmentId: { divisionNumber: '099', storeNumber: '00123' },
    },
    purchaseType: 'IN_STORE',
    receiptCreateDateTime: { value: `${date}T17:20:00Z`, timezone: 'UTC' },
    storeInfo: { vanityName: 'Synthetic Kroger' },
    costSummary: { subTotal: usd(total), savings: usd(0), totalTax: usd(0), total: usd(total) },
    items: lines.map((line) => ({
      purchasedData: {
        upc: line.upc,
        isGiftCard: false,
        isWeighted: false,
        displayInfo: { description: line.name, customerFacingSize: line.size },
        quantityInfo: { received: line.qty },
        pricingInfo: {
          originalUnitPrice: usd(line.cents),
          unitPricePaid: usd(line.cents),
          originalTotalPricePaid: usd(line.total),
          totalPricePaid: usd(line.total),
        },
      },
    })),
  }
}

function answer({ method, path, query, headers, body }, { env, orders, largestPage }) {
  if (!(headers.cookie ?? '').split('; ').includes(env.KROGER_COOKIE)) return json({ message: 'Unauthorized' }, 401)
  if (headers['x-kroger-channel'] !== 'WEB') return json({ errors: { reason: 'Channel Missing' } }, 400)
  if (method === 'GET' && path === '/atlas/v1/post-order/v1/purchase-history-search') {
    const size = Math.min(Number(query.pageSize), largestPage)
    const end = Number(query.pageNo) * size
    const data = orders.slice(end - size, end).map(({ purchaseId }) => ({ receiptKey: purchaseId.receiptId }))
    return json({ data: { postOrderSearch: { data, isLastPage: end >= orders.length } } })
  }
  if (method !== 'POST' || path !== '/atlas/v1/purchase-history/v2/details') return undefined
  if (!Array.isArray(body) || body.length > 25) return json({ errors: { reason: 'Bad Request' } }, 400)
  const keys = body.map((entry) => KEY_PARTS.map((part) => entry[part]).join('~'))
  return json({ data: { purchaseHistoryDetails: orders.filter((order) => keys.includes(order.purchaseId.receiptId)) } })
}

/** As `costcoServer`. `orders` is newest first, and `largestPage` caps the page size so that a few orders make pages. */
export function krogerServer(orders = visits(12).map(krogerReceipt), largestPage = 5) {
  let session = 1
  const env = { KROGER_COOKIE: cookie(session) }
  const renew = () => Object.assign(env, { KROGER_COOKIE: cookie(++session) })
  return serve(answer, { orders, largestPage, env, renew })
}
