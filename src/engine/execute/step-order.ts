import { type Graph, nodeOf } from '../graph/graph.ts'
import type { Step } from '../plan/plan-build.ts'

/**
 * The steps that each step waits for: its nearest inputs that are part of the run, and the tests of those inputs.
 * Waiting for the tests keeps one fault from being reported again by everything downstream of it.
 */
export function stepOrder(graph: Graph, steps: readonly Step[]): Map<string, string[]> {
  const planned = new Set(steps.map((step) => step.node.id))
  const nearest = new Map<string, ReadonlySet<string>>()
  const inputsOf = (id: string): ReadonlySet<string> => {
    const known = nearest.get(id)
    if (known) return known
    const inputs = new Set(
      nodeOf(graph, id).dependsOn.flatMap((parent) => (planned.has(parent) ? [parent] : [...inputsOf(parent)])),
    )
    nearest.set(id, inputs)
    return inputs
  }
  return new Map(
    steps.map(({ node }) => {
      const inputs = inputsOf(node.id)
      const guardsInputs = (id: string): boolean =>
        planned.has(id) && nodeOf(graph, id).kind === 'test' && [...inputsOf(id)].every((tested) => inputs.has(tested))
      const tests =
        node.kind === 'test' ? [] : [...inputs].flatMap((id) => graph.children.get(id)?.filter(guardsInputs) ?? [])
      return [node.id, [...new Set([...inputs, ...tests])]]
    }),
  )
}
