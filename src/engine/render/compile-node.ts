import { UsageError } from '../../problem.ts'
import { type Graph, nodeOf } from '../graph/graph.ts'
import { type GraphNode, isEphemeral, labelOf, type SeedNode, type SqlNode } from '../graph/nodes.ts'
import { quoteName } from '../sql-text.ts'
import { withoutFinalSemicolon } from '../sql-tokens.ts'
import type { Value } from '../template/index.ts'
import { type Names, refId, sourceId } from './discover.ts'
import type { Library, Scope } from './globals.ts'
import { relationValue } from './relation-value.ts'
import { renderBody, renderSnippet, type Sql } from './render-body.ts'

/** A project whose graph is known. */
export interface LinkedProject {
  readonly library: Library
  readonly names: Names
  readonly graph: Graph
}

export interface CompiledNode {
  /** The node's own query. Empty for a seed. */
  readonly own: Sql
  /** The query as it runs, with the ephemeral models that it reads written into it. */
  readonly sql: Sql
  readonly preHooks: readonly string[]
  readonly postHooks: readonly string[]
}

const NO_SQL: Sql = { text: '', origins: [] }

function inlineName(node: GraphNode): string {
  return quoteName(`__ephemeral__${node.name}`)
}

function scopeOf({ graph, names }: LinkedProject, node: SqlNode | SeedNode): Scope {
  const input = (id: string): Value => {
    const target = graph.nodes.get(id)
    if (target && target.kind !== 'test' && node.dependsOn.includes(id)) {
      return relationValue(target.relation, isEphemeral(target) ? inlineName(target) : undefined)
    }
    throw new UsageError({
      message: `${target ? labelOf(target) : id} is read only when the node runs, so it is missing from the graph`,
      hint: `Declare it at the top of the file: -- depends_on: {{ ref('${target?.name}') }}`,
    })
  }
  return {
    execute: true,
    self: node.kind === 'test' ? undefined : node.relation,
    config: node.config,
    ref: (name) => input(refId(names, name)),
    source: (source, table) => input(sourceId(names, source, table)),
    setConfig: () => {},
  }
}

function ownSql(project: LinkedProject, node: SqlNode): Sql {
  const body = node.kind === 'test' ? node.body : ({ kind: 'singular', template: node.template } as const)
  const { text, origins } = renderBody(project.library, scopeOf(project, node), body, node)
  return { text: withoutFinalSemicolon(text), origins }
}

/** The ephemeral models that `node` reads directly or through each other, each after those it reads. */
function inlinedModels(graph: Graph, node: GraphNode, found = new Set<SqlNode>()): Set<SqlNode> {
  for (const parent of node.dependsOn.map((id) => nodeOf(graph, id))) {
    if (parent.kind === 'model' && isEphemeral(parent) && !found.has(parent))
      inlinedModels(graph, parent, found).add(parent)
  }
  return found
}

function joinSql(parts: readonly Sql[]): Sql {
  const originsOf = ({ text, origins }: Sql): Sql['origins'] =>
    text.split('\n').map((_, at) => origins[at] ?? origins.at(-1) ?? { file: '', line: 1 })
  return { text: parts.map((part) => part.text).join('\n'), origins: parts.flatMap(originsOf) }
}

function withInlined(project: LinkedProject, node: SqlNode, own: Sql): Sql {
  const inlined = [...inlinedModels(project.graph, node)]
  if (inlined.length === 0) return own
  const glue = (text: string): Sql => ({ text, origins: [{ file: node.file, line: node.line ?? 1 }] })
  const steps = inlined.flatMap((model, at) => [
    glue(`${at === 0 ? 'with' : '),'} ${inlineName(model)} as (`),
    ownSql(project, model),
  ])
  return joinSql([...steps, glue(') select * from ('), own, glue(')')])
}

export function compileNode(project: LinkedProject, node: SqlNode | SeedNode): CompiledNode {
  const own = node.kind === 'seed' ? NO_SQL : ownSql(project, node)
  const hooks = (when: 'pre_hook' | 'post_hook'): string[] =>
    node.kind === 'test'
      ? []
      : node.config[when].map((hook) => renderSnippet(project.library, scopeOf(project, node), hook, node))
  return {
    own,
    sql: node.kind === 'seed' ? own : withInlined(project, node, own),
    preHooks: hooks('pre_hook'),
    postHooks: hooks('post_hook'),
  }
}
