import type { DuckDBConnection } from '@duckdb/node-api'
import { WorkError } from '../problem.ts'
import { type CompiledProject, compileProject } from './compile-project.ts'
import { nodeOf } from './graph/graph.ts'
import type { RunOptions } from './prepare-run.ts'
import { rehearse } from './rehearse.ts'
import { selectNodes } from './select/select-nodes.ts'

export interface PreviewOptions extends RunOptions {
  /** The project, when a long-running caller has compiled it already. */
  readonly compiled?: CompiledProject
}

/** Runs `work` on the warehouse as it would be after building the selection. Tests are left out, and nothing is published. */
export function preview<T>(options: PreviewOptions, work: (connection: DuckDBConnection) => Promise<T>): Promise<T> {
  const compiled = options.compiled ?? compileProject(options.projectDir, options.vars)
  const selected = [...selectNodes(compiled.graph, options).keys()].filter(
    (id) => nodeOf(compiled.graph, id).kind !== 'test',
  )
  return rehearse(compiled, options, { selected, force: () => options.fullRefresh === true }, ({ run, results }) => {
    const errors = results.flatMap((result) => result.errors)
    if (errors.length > 0) throw new WorkError(errors)
    return run.database.use(work)
  })
}
