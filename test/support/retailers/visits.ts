const GOODS = [
  { number: 7101, upc: '0009990007101', name: 'OAT MILK', size: '32 fl oz', cents: 349 },
  { number: 7102, upc: '0009990007102', name: 'BROWN RICE', size: '2 lb', cents: 415 },
  { number: 7103, upc: '0009990007103', name: 'GREEN TEA', size: '20 ct', cents: 299 },
  { number: 7104, upc: '0009990007104', name: 'PEANUTS', size: '16 oz', cents: 529 },
]

export function daysAgo(days) {
  return new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10)
}

/** Synthetic visits, newest first, `every` days apart and ending two days ago. Money is in cents. */
export function visits(count, every = 17) {
  return Array.from({ length: count }, (_, at) => {
    const lines = [0, 1].map((offset) => {
      const good = GOODS[(at + offset) % GOODS.length]
      const qty = 1 + ((at + offset) % 3)
      return { ...good, qty, total: good.cents * qty }
    })
    const total = lines.reduce((sum, line) => sum + line.total, 0)
    return { number: 500_000 + count - at, date: daysAgo(2 + at * every), lines, total }
  })
}
