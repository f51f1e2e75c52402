// Synthetic receipts and review files, written for the analysis and suggestion tests.
import { stringify } from 'csv-stringify/sync'
import { tempFolder } from '../support/folders.ts'

const total = (amounts) => Number(amounts.reduce((sum, amount) => sum + (amount ?? 0), 0).toFixed(2))

/** Each line is `[item number, name, amount, { qty, lb, upc, department }]`. */
export function giant(id, date, lines) {
  const order = {
    orderId: id,
    orderDate: date,
    orderTotal: total(lines.map((line) => line[2])),
    pup: { storeName: 'Giant Sampleton', aholdStoreNumber: 42 },
    items: lines.map(([podId, itemName, groceryAmount, { qty = 1, lb, upc, department } = {}]) => ({
      podId,
      itemName,
      groceryAmount,
      primUpcCd: upc,
      categoryDesc: department,
      shipQy: qty,
      lbEachCd: lb ? 'LB' : 'EA',
      totalPickedWeight: lb,
    })),
  }
  return { [`giant-web/raw/${id}.json`]: JSON.stringify(order) }
}

/** Each line is `[item number, name, amount, { qty, second, longName, upc }]`. */
export function costco(id, date, lines, warehouse = 77) {
  const amount = total(lines.map((line) => line[2]))
  const receipt = {
    transactionBarcode: id,
    transactionDateTime: `${date}T11:00:00`,
    transactionType: amount < 0 ? 'Refund' : 'Sales',
    warehouseNumber: warehouse,
    warehouseName: `WAREHOUSE ${warehouse}`,
    subTotal: amount,
    taxes: 0,
    total: amount,
    itemArray: lines.map(([number, name, amount, { qty = Math.sign(amount), second, longName, upc } = {}]) => ({
      itemNumber: String(number),
      itemDescription01: name,
      itemDescription02: second,
      itemActualName: longName,
      itemUPCNumber: upc,
      unit: qty,
      amount,
    })),
  }
  return { [`costco-web/raw/orders/${id}.json`]: JSON.stringify(receipt) }
}

export const giantItem = (number) => `giant:item:${number}`
export const costcoItem = (number) => `costco:item:${number}`

/** Each entry is `[id, name, category, size, unit]`. */
export const catalog = (entries) => ({
  'review/catalog.csv': stringify([
    ['catalog_id', 'catalog_name', 'category', 'size_value', 'size_unit'],
    ...entries.map((entry) => Array.from({ length: 5 }, (_, at) => entry[at])),
  ]),
})

/** Each link is `[item, catalog id, status]`, approved unless it says otherwise. */
export const links = (rows) => ({
  'review/product_links.csv': stringify([
    ['normalized_item_id', 'catalog_id', 'review_status'],
    ...rows.map(([item, entry, status = 'approved']) => [item, entry, status]),
  ]),
})

export const household = (...files) => tempFolder(Object.assign({}, ...files))
