import { closest } from 'fastest-levenshtein'

/** A "Did you mean" sentence for a mistyped name, or undefined when there is nothing to choose from. */
export function nearestNameHint(typed: string, known: Iterable<string>): string | undefined {
  const names = [...known]
  return names.length === 0 ? undefined : `Did you mean '${closest(typed, names)}'?`
}
