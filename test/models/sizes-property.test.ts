import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { type ParsedRow, parseSizes, sizeInShort } from '../support/parse-names.ts'

const spellings = {
  oz: ['oz', 'oz.', 'ounce', 'ounces', 'z'],
  lb: ['lb', 'lbs', 'lbs.', 'pound'],
  g: ['g', 'grams'],
  kg: ['kg', 'kilograms'],
  fl_oz: ['fl oz', 'fl. oz.', 'floz', 'fluid ounces'],
  ml: ['ml'],
  l: ['l', 'liter', 'litres'],
  pt: ['pt', 'pint'],
  qt: ['qt', 'qts', 'quart'],
  gal: ['gal', 'gallon'],
}

const word = fc.constantFrom(
  'Barley',
  'Olive',
  'Smoked',
  "Miller's",
  'Jalapeño',
  'Broth',
  'Extra',
  'Lime',
  'Gala',
  'Zesty',
)
const number = fc.integer({ min: 1, max: 999 })
const noise = fc.oneof(
  fc.constantFrom('**', '®', '(new)', '21/25', '80/20', '9x13', '3-in-1', 'V8', 'B12', '2-ply', '|', '\t', '$2.49'),
  fc.tuple(number, fc.constantFrom('%', ' mg', '"', ' sq ft', ' loads', ' inch')).map((parts) => parts.join('')),
  fc.tuple(fc.constantFrom('#', 'P', 'T6H', 'SKU'), number).map((parts) => parts.join('')),
)
const filler = fc.array(fc.oneof(word, noise), { maxLength: 3 })

const size = fc
  .record({
    spelled: fc.constantFrom(
      ...Object.entries(spellings).flatMap(([unit, all]) => all.map((text) => ({ unit, text }))),
    ),
    value: fc.integer({ min: 1, max: 2500 }).map((hundredths) => hundredths / 100),
    gap: fc.constantFrom('', ' ', '-', '  '),
    pack: fc.integer({ min: 2, max: 48 }),
    form: fc.constantFrom('SIZE', 'SIZE', 'NxSIZE', 'N x SIZE', 'N ct, SIZE each'),
  })
  .map(({ spelled, value, gap, pack, form }) => ({
    text: form.replace('N', `${pack}`).replace('SIZE', `${value}${gap}${spelled.text}`),
    expected: `${form === 'SIZE' ? '' : `${pack} x `}${value} ${spelled.unit}`,
  }))

const seeded = { seed: 2025, numRuns: 1500 }

function names(middle: fc.Arbitrary<{ text: string; expected: string }>) {
  const name = fc.tuple(word, filler, middle, filler, fc.boolean()).map(([first, before, stated, after, shout]) => {
    const text = [first, ...before, stated.text, ...after].join(' ')
    return { text: shout ? text.toUpperCase() : text, expected: stated.expected }
  })
  return fc.sample(name, seeded)
}

describe('parse_sizes on generated names', () => {
  const sized = names(size)
  const unsized = names(noise.map((text) => ({ text, expected: '' })))
  const fragment = fc.constantFrom(...'0 1 2 12 99999 .5 X / - . , + # < ½ LB OZ CT PK DZ G EA'.split(' '), ' ')
  const jumbles = fc.sample(fc.string({ unit: fragment, maxLength: 12 }), seeded)
  let parsed: Map<unknown, ParsedRow>
  beforeAll(async () => {
    const rows = await parseSizes([...[...sized, ...unsized].map(({ text }) => text), ...jumbles])
    parsed = new Map(rows.map((row) => [row.name, row]))
  })
  const misread = (cases) =>
    cases
      .map((each) => ({ ...each, actual: sizeInShort(parsed.get(each.text)) }))
      .filter(({ actual, expected }) => actual !== expected)

  it('gives back the size that was put in, whatever surrounds it', () => {
    expect(misread(sized)).toEqual([])
  })

  it('finds no size in noise', () => {
    expect(misread(unsized)).toEqual([])
  })

  it('gives a positive size with its unit, or neither, for any jumble', () => {
    const isSound = (row) =>
      (row.size_unit ? Number(row.size_value) > 0 : row.size_value === null) && row.pack_qty !== 0
    expect(jumbles.map((text) => parsed.get(text)).filter((row) => !isSound(row))).toEqual([])
  })
})
