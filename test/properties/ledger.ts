import fc from 'fast-check'

/** What an order must come to, in integer cents, booked as its receipt is made up and never read back from it. */
export class Ledger {
  lines = []
  unallocated = 0

  /** Books a purchase and returns its entry, so that discounts can be taken off it. */
  buy(cents, { fee = false } = {}) {
    this.lines.push({ net: cents, fee })
    return this.lines.at(-1)
  }

  close(tax, unexplained) {
    const sum = (fee) => this.lines.reduce((total, line) => total + (line.fee === fee ? line.net : 0), 0)
    return {
      items_total: sum(false),
      fees_total: sum(true),
      unallocated_discount: this.unallocated,
      tax,
      unexplained,
      order_total: sum(false) + sum(true) + this.unallocated + tax + unexplained,
      lines: this.lines,
    }
  }
}

/** Store and day are how a case finds its orders again. Cases share stores and days, but never both. */
export function visitOf(index, repeat = 0) {
  const date = new Date(Date.UTC(2023, 11, 1 + Math.floor(index / 3))).toISOString().slice(0, 10)
  return {
    store: { number: 901 + (index % 3), address: '1 Sample Street', city: 'Testing', state: 'MD', zipcode: '00400' },
    at: `${date}T${repeat === 0 ? '09:15' : '12:40'}`,
    serial: index * 2 + repeat,
  }
}

export const visitKey = (retailer, store, date) => `${retailer} ${store} ${date}`

/** `value` one time in `oneIn`, else `usual`, which is also what it shrinks to. */
export const sometimes = (oneIn, value, usual = undefined) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: oneIn - 1, arbitrary: fc.constant(usual) },
    { weight: 1, arbitrary: value },
  )

export const cents = (max) => fc.integer({ min: 1, max })

export const upTo = (maxLength, value) => fc.array(value, { maxLength })

/** What a receipt misses its total by. */
export const miss = sometimes(6, fc.oneof(fc.constantFrom(1, -1), fc.integer({ min: -5000, max: 5000 })), 0)

/** Whether the same basket was bought again later that day, which makes two orders. */
export const twice = sometimes(10, fc.constant(true), false)
