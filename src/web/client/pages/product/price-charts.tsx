import type { VNode } from 'preact'
import type { Line } from '../../../queries/tables.ts'
import { ChartView, type Series } from '../../components/chart.tsx'
import { Card } from '../../components/heading.tsx'
import { day, perUnit, price, shortMonth, storeName, unitPrice } from '../../format.ts'
import { receiptLink } from '../../links.ts'
import { monthsBetween } from '../../months-between.ts'

function byStore(lines: readonly Line[]): Series[] {
  return [...new Map(lines.map((line) => [line.store_id, line])).values()]
    .sort((one, other) => one.store_id.localeCompare(other.store_id))
    .map((store) => ({
      name: storeName(store),
      points: lines
        .filter((line) => line.store_id === store.store_id)
        .map((line) => ({
          x: Date.parse(line.purchase_date ?? ''),
          y: Number(line.comparable_price),
          text: `${storeName(line)}, ${day(line.purchase_date)}: ${unitPrice(line.comparable_price, line.comparable_unit)}`,
          href: receiptLink(line, line.line_no),
        }))
        .reverse(),
    }))
}

/** A chart for each unit, since a price by weight cannot be set against one by volume. One visit makes no chart. */
export function PriceCharts({ lines }: { lines: readonly Line[] }): VNode {
  const priced = lines.filter((line) => line.comparable_price !== null && line.purchase_date !== null)
  const charts = [...new Set(priced.map((line) => line.comparable_unit))].map((unit) => {
    const shown = priced.filter((line) => line.comparable_unit === unit)
    if (new Set(shown.map((line) => line.order_id)).size < 2) return null
    const months = monthsBetween(
      shown.map((line) => line.purchase_date ?? ''),
      1,
    )
    return (
      <Card
        key={unit}
        title={`Price ${perUnit(unit)}, over time`}
        note={unit === 'each' && 'The size is not known, so this is the price of one package.'}
      >
        <ChartView
          kind="line"
          label={`Price ${perUnit(unit)} at each store. The table of purchases below has the numbers.`}
          series={byStore(shown)}
          ticks={months.map((month) => ({ value: Date.parse(month), label: shortMonth(month) }))}
          yLabel={(value) => price(value, unit)}
        />
      </Card>
    )
  })
  return <>{charts}</>
}
