import { expect, test } from 'vitest'
import { catalog, giant, household } from '../analysis/household.ts'
import { buildData, queryRows } from '../support/warehouse.ts'

const SIZE = 5000
const CONSONANTS = 'bdfghjklmnprstvz'

/** An invented word, different for each number below 4,096. */
const word = (number) => [0, 4, 8].map((bit, at) => CONSONANTS[(number >> bit) & 15] + 'aou'[at]).join('')

const NAMINGS = {
  'one word is in every name': (at) => `organic yogurt ${word(at % 2500)} ${word(2500 + (at % 1249))}`,
  'every word is in hundreds of names': (at) =>
    `yogurt ${word(at % 18)} ${word(1000 + (Math.floor(at / 18) % 18))} ${word(2000 + Math.floor(at / 324))}`,
}

test.each(Object.entries(NAMINGS))('5,000 items meet few of 5,000 entries when %s', async (_, name) => {
  const numbers = Array.from({ length: SIZE }, (_, at) => at)
  const lines = numbers.map((at) => [at + 1, name(at).replace('yogurt', 'ygrt').toUpperCase(), 1])
  const data = household(giant('all', '2025-01-01', lines), catalog(numbers.map((at) => [at + 1, name(at)])))
  await buildData(data, { select: ['+link_suggestions'] })

  const [counts] = await queryRows(
    data,
    `select
      (select sum(names_met) from (select distinct item_name_id, names_met from core.suggestion_candidates))::integer as met,
      (select count(*) from core.suggestion_candidates)::integer as scored,
      (select count(*) from core.link_suggestions
        where rank = 1 and normalized_item_id = 'giant:item:' || catalog_id)::integer as found`,
  )
  console.log(counts)
  expect(counts.met).toBeLessThan(0.05 * SIZE * SIZE)
  expect(counts.scored).toBeLessThan(0.01 * SIZE * SIZE)
  expect(counts.found).toBe(SIZE)
})
