import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { CompiledProject } from '../compile-project.ts'
import type { GraphNode, RelationNode, SourceNode } from '../graph/nodes.ts'
import { hash } from '../hash.ts'
import { sqlTokens } from '../sql-tokens.ts'

/** What makes a node's rows what they are, apart from its inputs. */
export interface Definition {
  readonly digest: string
  /** Its SQL without comments or spacing. */
  readonly tokens: readonly string[]
}

/** Raised when the engine itself would make other rows from the same project. */
const ENGINE_REVISION = 1

const NOT_ABOUT_ROWS = new Set(['enabled', 'tags', 'meta', 'docs', 'persist_docs', 'pre_hook', 'post_hook'])

export function definitionOf({ project, compiled }: CompiledProject, node: Exclude<GraphNode, SourceNode>): Definition {
  const { own, preHooks = [], postHooks = [] } = compiled.get(node.id) ?? {}
  const statements = [...preHooks, own?.text ?? '', ...postHooks].map((sql) =>
    sqlTokens(sql).map((token) => token.text),
  )
  const digest = hash(
    ENGINE_REVISION,
    statements,
    Object.entries(node.config).filter(([key]) => !NOT_ABOUT_ROWS.has(key)),
    node.kind !== 'test' && node.relation,
    node.kind === 'model' && node.contract?.columns,
    node.kind === 'seed' && readFileSync(join(project.dir, node.file), 'latin1'),
  )
  return { digest, tokens: statements.flat() }
}

export function docsDigest(node: RelationNode): string {
  return hash(
    node.description,
    node.columns.map(({ name, description }) => [name, description]),
  )
}
