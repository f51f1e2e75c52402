import fc from 'fast-check'

const CANDIDATES = 300
const PATIENCE_MS = 60_000

/** Draws values as `fc.sample` does, but keeps with each what fast-check needs to shrink it. */
export function drawShrinkable(arbitrary, seed, numRuns) {
  class Shrinkable extends fc.Arbitrary {
    generate(random, bias) {
      return new fc.Value(arbitrary.generate(random, bias), undefined)
    }
  }
  return fc.sample(new Shrinkable(), { seed, numRuns })
}

/**
 * fast-check shrinks one candidate a run, and here a run is a build. So each round tries many candidates in one:
 * `findFailing` takes their values and gives the indexes of those that fail.
 */
export async function shrinkInBatches(arbitrary, failing, findFailing) {
  const size = ({ value }) => JSON.stringify(value).length
  const smallestOf = (values) => values.toSorted((a, b) => size(a) - size(b))[0]
  let smallest = smallestOf(failing)
  for (const began = Date.now(); Date.now() - began < PATIENCE_MS; ) {
    if (smallest.context === undefined) break
    const candidates = [...arbitrary.shrink(smallest.value, smallest.context).take(CANDIDATES)]
    if (candidates.length === 0) break
    const next = smallestOf((await findFailing(candidates.map(({ value }) => value))).map((at) => candidates[at]))
    if (next === undefined || size(next) >= size(smallest)) break
    smallest = next
  }
  return smallest.value
}
