import { type Graph, nodeOf } from '../graph/graph.ts'
import type { GraphNode } from '../graph/nodes.ts'
import { relationKey, type WarehouseState } from '../warehouse/state.ts'

const BARE_CLOCK = /^(current_(date|time|timestamp)|localtime(stamp)?)$/
const UNREPEATABLE_CALL =
  /^(now|today|age|ago|get_current_\w+|current_local\w+|transaction_timestamp|random|(gen_random_)?uuid(v[47])?|nextval|currval|getenv|getvariable)$/
const OUTSIDE_READ = /^(read_\w+|\w+_scan|glob|sniff_csv|parquet_\w+|query|query_table|duckdb_\w+|pragma_\w+)$/
const DATA_FILE = /\.(csv|tsv|json|jsonl|ndjson|parquet|xlsx)(\.gz|\.zst)?['"]?$/
const AFTER_FROM = /^(select|where|group|having|window|qualify|order|limit|union|except|intersect|returning|set|;)$/

function unquoted(token: string | undefined): string {
  return token?.replace(/^"|"$/g, '') ?? ''
}

/** The places where a table is named: after `from` or `join`, and after a comma in a `from` clause. */
function tablePlaces(words: readonly string[]): Set<number> {
  const places = new Set<number>()
  const inFrom = [false]
  words.forEach((word, at) => {
    const depth = inFrom.length - 1
    if (/^[([{]$/.test(word)) inFrom.push(false)
    else if (/^[)\]}]$/.test(word) && depth > 0) inFrom.pop()
    else if (word === 'from' && words[at - 1] !== 'distinct') {
      inFrom[depth] = true
      places.add(at + 1)
    } else if (word === 'join' || (word === ',' && inFrom[depth])) places.add(at + 1)
    else if (AFTER_FROM.test(word)) inFrom[depth] = false
  })
  return places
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
  const tables = tablePlaces(words)
  return words.some((word, at) => {
    const [before, after] = [words[at - 1], words[at + 1]]
    if (BARE_CLOCK.test(word) || word === 'tablesample' || (before === 'using' && word === 'sample')) return true
    if (tables.has(at) && DATA_FILE.test(after === '.' ? `${word}.${words[at + 2]}` : word)) return true
    if (after === '(') return UNREPEATABLE_CALL.test(word) || OUTSIDE_READ.test(word)
    if (after === '.')
      return word === 'information_schema' || isUndeclared(`${unquoted(word)}.${unquoted(words[at + 2])}`)
    if (!tables.has(at)) return false
    const isOwnStep = (): boolean =>
      words.some((other, place) => other === word && words[place + 1] === 'as' && words[place + 2] === '(')
    return isUndeclared(`main.${unquoted(word)}`) && !isOwnStep()
  })
}
