import { tmpdir } from 'node:os'
import { WorkError } from '../problem.ts'
import type { CompiledProject } from './compile-project.ts'
import { type Execution, executePlan } from './execute/execute-plan.ts'
import type { Run } from './execute/run.ts'
import type { PlanInput } from './plan/plan-build.ts'
import { type PreparedRun, prepareRun, type RunOptions } from './prepare-run.ts'
import { openPrivateCopy } from './warehouse/private-copy.ts'
import { removeScratch, scratchFolder } from './warehouse/scratch-folder.ts'

export type Rehearsal = PreparedRun & Execution

type Wanted = Pick<PlanInput, 'selected' | 'force'>

/** Plans a run in a throwaway copy of the warehouse. It takes no lock and writes nothing to the data root. */
export async function withPlannedRun<T>(
  compiled: CompiledProject,
  options: RunOptions,
  wanted: Wanted,
  work: (prepared: PreparedRun) => T | Promise<T>,
): Promise<T> {
  const folder = scratchFolder(tmpdir())
  try {
    const copy = await openPrivateCopy(options.dataDir, folder, { memoryLimit: compiled.project.settings.memory_limit })
    try {
      return await work(await prepareRun(compiled, copy, options, { ...wanted, isBuild: false }))
    } finally {
      copy.database.close()
    }
  } finally {
    removeScratch(folder)
  }
}

/** Runs nodes in a throwaway copy of the warehouse, and lets `inspect` look at the result. */
export function rehearse<T>(
  compiled: CompiledProject,
  options: RunOptions,
  wanted: Wanted,
  inspect: (rehearsal: Rehearsal) => T | Promise<T>,
): Promise<T> {
  const { onEvent = () => {} } = options
  return withPlannedRun(compiled, options, wanted, async (prepared) => {
    for (const problem of prepared.notices) onEvent({ kind: 'notice', problem })
    return inspect({ ...prepared, ...(await executePlan(prepared.run, prepared.plan, onEvent)) })
  })
}

/** Like `rehearse` for callers that need only the relations: one that fails to build is thrown. */
export function withBuilt<T>(
  compiled: CompiledProject,
  options: RunOptions,
  selected: readonly string[],
  work: (run: Run) => Promise<T>,
): Promise<T> {
  return rehearse(compiled, options, { selected, force: () => options.fullRefresh === true }, ({ run, results }) => {
    const errors = results.flatMap((result) => (result.kind === 'test' ? [] : result.errors))
    if (errors.length > 0) throw new WorkError(errors)
    return work(run)
  })
}
