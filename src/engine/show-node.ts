import type { DuckDBResultReader } from '@duckdb/node-api'
import { UsageError, WorkError } from '../problem.ts'
import { compileProject } from './compile-project.ts'
import { blaming, nested } from './execute/sql-error.ts'
import { type Graph, nodeOf } from './graph/graph.ts'
import { type GraphNode, isEphemeral, labelOf } from './graph/nodes.ts'
import type { RunOptions } from './prepare-run.ts'
import { rehearse } from './rehearse.ts'
import { selectNodes } from './select/select-nodes.ts'
import { quoteRelation } from './sql-text.ts'

/** The one node that `name` stands for. A model's own tests do not count against it. */
export function oneNode(graph: Graph, name: string): GraphNode {
  const all = [...selectNodes(graph, { select: [name] }).keys()].map((id) => nodeOf(graph, id))
  const relations = all.filter((node) => node.kind !== 'test')
  const exact = all.filter((node) => node.name === name || labelOf(node) === name)
  const [node, ...others] = [exact, relations, all].find((nodes) => nodes.length > 0) ?? []
  if (node && others.length === 0) return node
  const some = (exact.length > 0 ? exact : all).slice(0, 8).map(labelOf).join(', ')
  throw new UsageError({ message: `'${name}' matches more than one node`, hint: `Name one, such as: ${some}` })
}

/** The rows of a node as its SQL gives them now, on the inputs that the warehouse holds. A `limit` of 0 is none. */
export async function showNode(options: RunOptions, name: string, limit: number): Promise<DuckDBResultReader> {
  const compiled = compileProject(options.projectDir, options.vars)
  const node = oneNode(compiled.graph, name)
  const own = compiled.compiled.get(node.id)?.sql ?? { text: '', origins: [] }
  const from = node.kind === 'test' || isEphemeral(node) ? nested(own) : quoteRelation(node.relation)
  return rehearse(compiled, options, { selected: [node.id], force: () => false }, ({ run, results }) => {
    const errors = results.flatMap((result) => (result.kind === 'test' ? [] : result.errors))
    if (errors.length > 0) throw new WorkError(errors)
    const query = `select * from ${from}${limit > 0 ? ` limit ${limit}` : ''}`
    return run.database.use((connection) => blaming(node, own, () => connection.runAndReadAll(query)))
  })
}
