import type { DuckDBConnection } from '@duckdb/node-api'
import type { CompiledProject } from '../compile-project.ts'
import { type GraphNode, materializationOf, type RelationNode, type SourceNode } from '../graph/nodes.ts'
import type { Step } from '../plan/plan-build.ts'
import type { CompiledNode } from '../render/compile-node.ts'
import { isLoaded } from '../sources/read-sources.ts'
import type { SourceReading } from '../sources/source-loader.ts'
import { quoteRelation } from '../sql-text.ts'
import { countOf, type Database } from '../warehouse/database.ts'
import type { WarehouseState } from '../warehouse/state.ts'
import type { Outcome } from './outcome.ts'
import { dropRelation, writeComments } from './relations.ts'
import { runModel } from './run-model.ts'
import { runSeed } from './run-seed.ts'
import { runTest } from './run-test.ts'
import { blaming } from './sql-error.ts'

/** What the steps of one run share. */
export interface Run {
  readonly compiled: CompiledProject
  readonly database: Database
  /** The warehouse as it was before the run. */
  readonly state: WarehouseState
  readonly sources: ReadonlyMap<string, SourceReading>
  readonly fullRefresh: boolean
}

/** Whether the node has a table or view that larder makes. */
export function ownsRelation(node: GraphNode): node is RelationNode {
  return node.kind !== 'test' && (node.kind !== 'source' || isLoaded(node))
}

async function runHooks(connection: DuckDBConnection, node: GraphNode, hooks: readonly string[]): Promise<void> {
  for (const text of hooks.filter((hook) => hook.trim() !== '')) {
    await blaming(node, { text, origins: [] }, () => connection.run(text))
  }
}

async function runSource(run: Run, connection: DuckDBConnection, node: SourceNode): Promise<Outcome> {
  if (!isLoaded(node)) return {}
  if (run.fullRefresh) await dropRelation(connection, run.state, node.relation)
  const loaded = await run.sources.get(node.id)?.load(connection)
  return { ...loaded, rows: await countOf(connection, `select count(*) from ${quoteRelation(node.relation)}`) }
}

async function runNode(run: Run, connection: DuckDBConnection, { node, previous }: Step): Promise<Outcome> {
  if (node.kind === 'source') return runSource(run, connection, node)
  const { sql, preHooks, postHooks } = run.compiled.compiled.get(node.id) as CompiledNode
  if (node.kind === 'test') return runTest(connection, node, sql)
  await runHooks(connection, node, preHooks)
  if (previous && previous.materialization !== materializationOf(node))
    await dropRelation(connection, run.state, node.relation)
  const outcome =
    node.kind === 'seed'
      ? await runSeed(connection, node, run.compiled.project.dir)
      : await runModel(connection, node, sql)
  await runHooks(connection, node, postHooks)
  return outcome
}

/** Makes a node's relation, or runs its test. */
export function runStep(run: Run, step: Step): Promise<Outcome> {
  return run.database.use(async (connection) => {
    const outcome = await runNode(run, connection, step)
    if (ownsRelation(step.node)) await writeComments(connection, step.node, step.node.kind === 'source')
    return outcome
  })
}
