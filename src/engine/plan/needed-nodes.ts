import { type Graph, nodeOf, withAncestors, withDescendants } from '../graph/graph.ts'
import { type GraphNode, isEphemeral, isTransparent } from '../graph/nodes.ts'

export interface Needed {
  readonly ids: ReadonlySet<string>
  /** The models and seeds that were not selected, and are built because nothing else could read them. */
  readonly neverBuilt: readonly GraphNode[]
}

/** The nodes that carry a person's edits from an exported file back into its next version. */
function editLoop(graph: Graph, node: GraphNode, deferred: ReadonlySet<string>): string[] {
  if (node.kind !== 'model' || !node.export?.edited) return []
  const isOwn = (id: string): boolean => !deferred.has(id)
  const upstream = new Set([...withAncestors(graph, [node.id], Infinity, isOwn)].filter(isOwn))
  const readers = [...upstream].filter((id) => nodeOf(graph, id).meta.path === node.export?.path)
  return [...withDescendants(graph, readers)].filter((id) => upstream.has(id))
}

/**
 * The selection with all that it cannot do without: inputs that were never built, with their tests, and the
 * sources that it reads directly or through views.
 */
export function neededNodes(
  graph: Graph,
  selected: Iterable<string>,
  isBuilt: (node: GraphNode) => boolean,
  deferred: ReadonlySet<string>,
): Needed {
  const ids = new Set(selected)
  const neverBuilt: GraphNode[] = []
  const toVisit = new Set(ids)
  const need = (id: string): void => {
    ids.add(id)
    toVisit.add(id)
  }
  for (const id of toVisit) {
    const node = nodeOf(graph, id)
    if (ids.has(id)) editLoop(graph, node, deferred).forEach(need)
    for (const parent of node.dependsOn.map((parentId) => nodeOf(graph, parentId))) {
      if (ids.has(parent.id) || deferred.has(parent.id)) continue
      const missing = parent.kind !== 'source' && !isEphemeral(parent) && !isBuilt(parent)
      if (missing) neverBuilt.push(parent)
      if (missing || parent.kind === 'source') need(parent.id)
      else if (isTransparent(parent)) toVisit.add(parent.id)
    }
  }
  return { ids, neverBuilt }
}

/** The tests of `nodes` that read nothing outside `available`. */
export function testsOf(graph: Graph, nodes: readonly GraphNode[], available: ReadonlySet<string>): string[] {
  return nodes
    .flatMap((node) => graph.children.get(node.id) ?? [])
    .filter(
      (id) => nodeOf(graph, id).kind === 'test' && nodeOf(graph, id).dependsOn.every((parent) => available.has(parent)),
    )
}
