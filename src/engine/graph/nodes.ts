import type { ModelConfig, SeedConfig, TestConfig } from '../project/node-config.ts'
import type { Settings } from '../project/validate.ts'
import type { RelationName } from '../sql-text.ts'
import type { Template } from '../template/index.ts'
import type { ExportSpec } from './export-spec.ts'

export interface Column {
  readonly name: string
  readonly description: string
  readonly dataType?: string
  readonly meta: Settings
}

interface NodeBase {
  /** As in dbt: `model.larder.purchases`, `source.larder.review.catalog`. */
  readonly id: string
  readonly name: string
  readonly file: string
  readonly line?: number
  /** The project's name, the node's folders, and its own name. */
  readonly fqn: readonly string[]
  readonly description: string
  readonly tags: readonly string[]
  readonly meta: Settings
  readonly dependsOn: readonly string[]
}

interface RelationBase extends NodeBase {
  readonly relation: RelationName
  readonly columns: readonly Column[]
}

/** The exact columns that a model must give, and where they are declared. */
export interface Contract {
  readonly file: string
  readonly columns: readonly { readonly name: string; readonly dataType: string }[]
}

export interface ModelNode extends RelationBase {
  readonly kind: 'model'
  readonly config: ModelConfig
  readonly template: Template
  readonly contract?: Contract
  readonly export?: ExportSpec
}

export interface SeedNode extends RelationBase {
  readonly kind: 'seed'
  readonly config: SeedConfig
}

export interface SourceNode extends RelationBase {
  readonly kind: 'source'
  readonly sourceName: string
}

/** A call of a `{% test %}` macro on a model, seed or source. */
export interface GenericTest {
  readonly kind: 'generic'
  /** As written: `unique`, or `package.name`. */
  readonly test: string
  /** The arguments of the ref() or source() that names what is tested. */
  readonly subject: readonly [name: string] | readonly [source: string, table: string]
  readonly args: Settings
}

export interface TestNode extends NodeBase {
  readonly kind: 'test'
  readonly config: TestConfig
  readonly body: GenericTest | { readonly kind: 'singular'; readonly template: Template }
}

export type RelationNode = ModelNode | SeedNode | SourceNode
export type SqlNode = ModelNode | TestNode
export type GraphNode = RelationNode | TestNode

/** How a node is named to people: `core.purchases`, or a test's own name. */
export function labelOf(node: GraphNode): string {
  return node.kind === 'test' ? node.name : `${node.relation.schema}.${node.relation.name}`
}

export function isEphemeral(node: GraphNode): boolean {
  return node.kind === 'model' && node.config.materialized === 'ephemeral'
}

/** Whether the node stores no rows, so that reading it reads its inputs. */
export function isTransparent(node: GraphNode): boolean {
  return node.kind === 'model' && (node.config.materialized === 'view' || isEphemeral(node))
}

/** The node's way of being stored, or its kind when it has only one. */
export function materializationOf(node: GraphNode): string {
  return node.kind === 'model' ? node.config.materialized : node.kind
}
