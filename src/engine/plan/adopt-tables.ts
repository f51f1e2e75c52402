import type { Graph } from '../graph/graph.ts'
import { materializationOf } from '../graph/nodes.ts'
import { relationKey, type WarehouseState } from '../warehouse/state.ts'

/**
 * Hands an incremental table to the model that now names it, when the id it was built under is gone, as after the
 * project is renamed. Its rows may be nowhere else, so it must not be dropped as a deleted model's.
 */
export function adoptTables(graph: Graph, state: WarehouseState): WarehouseState {
  const nodes = new Map(state.nodes)
  const orphans = [...nodes.values()].filter(
    ({ id, materialization }) => materialization === 'incremental' && !graph.nodes.has(id),
  )
  for (const node of graph.nodes.values()) {
    if (node.kind !== 'model' || materializationOf(node) !== 'incremental' || nodes.has(node.id)) continue
    const orphan = orphans.find(({ relation }) => relation && relationKey(relation) === relationKey(node.relation))
    if (!orphan) continue
    nodes.delete(orphan.id)
    // Without its comments' digest the record is written again, under the new id, even if the model is skipped.
    nodes.set(node.id, { ...orphan, id: node.id, docs: '' })
  }
  return { ...state, nodes }
}
