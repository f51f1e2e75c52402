import { plural } from '../plural.ts'
import type { Problem } from '../problem.ts'
import type { BuildListener } from './build-result.ts'
import type { CompiledProject } from './compile-project.ts'
import type { Run } from './execute/run-step.ts'
import { nodeOf, withAncestors } from './graph/graph.ts'
import { type GraphNode, labelOf } from './graph/nodes.ts'
import { type Plan, type PlanInput, planBuild } from './plan/plan-build.ts'
import type { Location } from './project/locate-project.ts'
import type { Settings } from './project/validate.ts'
import type { Selectors } from './select/select-nodes.ts'
import { readSources, type SourceLoaders } from './sources/read-sources.ts'
import type { PrivateCopy } from './warehouse/private-copy.ts'

export interface RunOptions extends Location, Selectors {
  readonly vars?: Settings
  /** Run every selected node, changed or not. */
  readonly fullRefresh?: boolean
  readonly loaders?: SourceLoaders
  readonly onEvent?: BuildListener
}

export interface PreparedRun {
  readonly run: Run
  readonly plan: Plan
  readonly notices: readonly Problem[]
}

const NAMED_AT_MOST = 40

function listed(nodes: readonly GraphNode[]): string {
  const names = nodes.slice(0, NAMED_AT_MOST).map(labelOf).join(', ')
  return nodes.length > NAMED_AT_MOST ? `${names}, and ${nodes.length - NAMED_AT_MOST} more` : names
}

function noticesOf({ neverBuilt, stale }: Plan): Problem[] {
  const building = {
    message: `also building ${plural(neverBuilt.length, 'input')} never built before`,
    detail: listed(neverBuilt),
  }
  const reading = {
    message: `reading ${plural(stale.length, 'stale input')} as last built`,
    detail: listed(stale),
    hint: "Put + before the selector, or run 'larder build', to bring them up to date.",
  }
  return [...(neverBuilt.length > 0 ? [building] : []), ...(stale.length > 0 ? [reading] : [])]
}

/** Looks at the sources behind a selection and plans its run in a private copy of the warehouse. */
export async function prepareRun(
  compiled: CompiledProject,
  { database, state }: PrivateCopy,
  options: RunOptions,
  wanted: Pick<PlanInput, 'selected' | 'force' | 'testInputs'>,
): Promise<PreparedRun> {
  const upstream = [...withAncestors(compiled.graph, wanted.selected)].map((id) => nodeOf(compiled.graph, id))
  const location = { projectDir: options.projectDir, dataDir: options.dataDir }
  const sources = await readSources(
    upstream.filter((node) => node.kind === 'source'),
    options.loaders ?? {},
    location,
    database,
  )
  const fingerprints = new Map([...sources].map(([id, reading]) => [id, reading.fingerprint]))
  const plan = planBuild({ ...wanted, compiled, state, sources: fingerprints })
  return {
    run: { compiled, database, state, sources, fullRefresh: options.fullRefresh === true },
    plan,
    notices: noticesOf(plan),
  }
}
