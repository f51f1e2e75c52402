import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { describe, expect, it } from 'vitest'
import { hasShared, repoRoot, sharedDir } from '../support/folders.ts'
import { parseSizes } from '../support/parse-names.ts'

const tolerance = 0.05
const readCsv = (path) => parse<Record<string, string>>(readFileSync(path), { columns: true })

describe.skipIf(!hasShared)('parse_sizes against shelf unit prices', () => {
  it('agrees with the quantity that the shelf price implies', async () => {
    const shelf = readCsv(join(sharedDir, 'measure/shelf-unit-prices.csv'))
    const parsed = await parseSizes(shelf.map(({ name }) => name))
    // The shelf writes oz for fluid ounces too.
    const ounces = Object.fromEntries(
      readCsv(join(repoRoot, 'seeds/units.csv')).map((row) => [row.unit, Number(row.to_oz || row.to_fl_oz)]),
    )
    const rows = shelf.map(({ shelf_unit, implied_total_qty }, index) => {
      const { size_value, size_unit, pack_qty, size_notes } = parsed[index]
      const counted = shelf_unit === 'ea' || shelf_unit === 'count'
      const inOunces = Number(size_value) * Number(pack_qty ?? 1) * ounces[`${size_unit}`]
      const ours = counted ? Number(pack_qty) : inOunces / (shelf_unit === 'lb' ? 16 : 1)
      return { counted, ours, size_notes, agrees: Math.abs(ours / Number(implied_total_qty) - 1) <= tolerance }
    })

    const [measured] = [false, true].map((counted) => {
      const all = rows.filter((row) => row.counted === counted)
      const filled = all.filter((row) => row.ours > 0).length
      const agreeing = all.filter((row) => row.agrees).length
      const doubted = all.filter((row) => !row.ours && row.size_notes).length
      console.log(
        `priced by ${counted ? 'count' : 'weight or volume'}: ${all.length} names, ${filled} filled, ` +
          `${agreeing} within ${tolerance * 100}%, ${doubted} blank with a note`,
      )
      return { coverage: filled / all.length, agreement: agreeing / filled }
    })
    expect(measured.coverage).toBeGreaterThan(0.68)
    expect(measured.agreement).toBeGreaterThan(0.94)
  })
})
