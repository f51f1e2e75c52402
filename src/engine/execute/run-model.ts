import type { DuckDBConnection } from '@duckdb/node-api'
import type { ModelNode } from '../graph/nodes.ts'
import type { Sql } from '../render/render-body.ts'
import { quoteRelation } from '../sql-text.ts'
import { countOf } from '../warehouse/database.ts'
import { conformingQuery } from './contract.ts'
import type { Outcome } from './outcome.ts'
import { blaming, nested } from './sql-error.ts'

export function runModel(connection: DuckDBConnection, node: ModelNode, sql: Sql): Promise<Outcome> {
  return blaming(node, sql, async () => {
    const type = node.config.materialized === 'view' ? 'view' : 'table'
    const query = await conformingQuery(connection, node, nested(sql))
    const rows = await countOf(connection, `create or replace ${type} ${quoteRelation(node.relation)} as ${query}`)
    return type === 'table' ? { rows } : {}
  })
}
