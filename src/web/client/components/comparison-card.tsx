import type { VNode } from 'preact'
import { plural } from '../../../plural.ts'
import type { Comparison } from '../../queries/read-comparisons.ts'
import { day, percent, perUnit, storeName, unitPrice } from '../format.ts'
import { pageLink, productLink } from '../links.ts'
import { Bar } from './bar.tsx'

export function ComparisonCard({ comparison, title }: { comparison: Comparison; title?: string }): VNode {
  const { product_key: product, comparable_unit: unit, compared, offers, period_start: from } = comparison
  const nameOf = (offer: Comparison['offers'][number]): string => {
    const name = storeName(compared === 'stores' ? offer : { retailer: offer.retailer })
    const isUnclear = compared === 'stores' && offers.some((other) => other !== offer && storeName(other) === name)
    return isUnclear ? `${name} (${offer.seller.slice(offer.retailer.length + 1)})` : name
  }
  const cheapest = offers.filter((offer) => offer.is_cheapest)
  const verdict =
    cheapest.length === offers.length ? 'The same price' : `Cheapest at ${cheapest.map(nameOf).join(' and ')}`
  return (
    <article class="card comparison">
      <h2>{title ?? <a href={productLink(product)}>{comparison.product_name}</a>}</h2>
      <p class="verdict">{verdict}</p>
      <ul class="bars">
        {offers.map((offer) => {
          const store = compared === 'stores' ? offer.seller : undefined
          return (
            <li key={offer.seller} class={offer.is_cheapest ? undefined : 'dearer'}>
              <a href={pageLink('lines', { product, unit, from, retailer: offer.retailer, store, only: 'priced' })}>
                <span>
                  {nameOf(offer)} <span class="quiet small whole">{plural(offer.visit_count, 'visit')}</span>
                </span>
                <span class="number">
                  {!offer.is_cheapest && <span class="quiet small">{percent(offer.percent_above_cheapest)} more </span>}
                  {unitPrice(offer.comparable_price, unit)}
                </span>
                <Bar value={offer.comparable_price} most={offers.at(-1)?.comparable_price ?? '0'} />
              </a>
            </li>
          )
        })}
      </ul>
      <p class="quiet small">
        Average paid {perUnit(unit)}, {day(from)} to {day(comparison.period_end)}.
      </p>
      {comparison.caveat && <p class="caveat small">{comparison.caveat}</p>}
    </article>
  )
}
