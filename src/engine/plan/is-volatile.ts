import { type Graph, nodeOf } from '../graph/graph.ts'
import type { GraphNode } from '../graph/nodes.ts'
import { relationKey, type WarehouseState } from '../warehouse/state.ts'

const BARE_CLOCK = /^(current_(date|time|timestamp)|localtime(stamp)?)$/
const UNREPEATABLE_CALL =
  /^(now|today|age|ago|get_current_\w+|current_local\w+|transaction_timestamp|random|(gen_random_)?uuid(v[47])?|nextval|currval|getenv|getvariable)$/
const OUTSIDE_READ = /^(read_\w+|\w+_scan|glob|sniff_csv|parquet_\w+|query|query_table|duckdb_\w+|pragma_\w+)$/
const DATA_FILE = /^['"].*\.(csv|tsv|json|jsonl|ndjson|parquet|xlsx)(\.gz|\.zst)?['"]$/

function unquoted(token: string | undefined): string {
  return token?.replace(/^"|"$/g, '') ?? ''
}

/**
 * Whether SQL can give other rows although nothing it declares has changed: it reads the clock, chance, a file,
 * or a relation of the warehouse that `node` does not ref().
 */
export function isVolatile(tokens: readonly string[], node: GraphNode, graph: Graph, state: WarehouseState): boolean {
  const declared = [node, ...node.dependsOn.map((id) => nodeOf(graph, id))]
  const isUndeclared = (key: string): boolean =>
    state.relations.has(key) && !declared.some((other) => other.kind !== 'test' && relationKey(other.relation) === key)
  const words = tokens.map((token) => token.toLowerCase())
  return words.some((word, at) => {
    const [before, after] = [words[at - 1], words[at + 1]]
    if (BARE_CLOCK.test(word)) return true
    if (after === '(') return UNREPEATABLE_CALL.test(word) || OUTSIDE_READ.test(word)
    if (after === '.')
      return word === 'information_schema' || isUndeclared(`${unquoted(word)}.${unquoted(words[at + 2])}`)
    if ((before !== 'from' && before !== 'join') || words[at - 2] === 'distinct') return false
    const isOwnStep = (): boolean =>
      words.some((other, place) => other === word && words[place + 1] === 'as' && words[place + 2] === '(')
    return DATA_FILE.test(word) || (isUndeclared(`main.${unquoted(word)}`) && !isOwnStep())
  })
}
