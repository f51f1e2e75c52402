import type { Command } from 'commander'
import type { SpecsOptions } from '../../pipes/assets/asset-specs.ts'
import { plural } from '../../plural.ts'
import { UsageError } from '../../problem.ts'
import { invocationOf } from '../invocation.ts'
import { print, printJson } from '../output.ts'
import { varsOption } from '../selection-options.ts'

export function define(program: Command): void {
  const dagster = program
    .command('dagster')
    .helpGroup('Keep it running:')
    .description("what larder's Dagster package calls")

  dagster
    .command('specs')
    .description('print the project as Dagster assets and checks, in JSON')
    .option('--parquet <model...>', 'add an asset that writes each of these models as Parquet')
    .option('--partitioned', 'add an asset that combines those files, and list the data roots inside --data-dir')
    .option('--no-households', 'with --partitioned, do not list the data roots')
    .addOption(varsOption())
    .action(async (options: Omit<SpecsOptions, 'projectDir'> & { households: boolean }, command: Command) => {
      const { projectDir, dataDir } = invocationOf(command)
      const { assetSpecs, SPECS_VERSION } = await import('../../pipes/assets/asset-specs.ts')
      const { listHouseholds } = await import('../../parquet/households.ts')
      const households = options.partitioned && options.households ? listHouseholds(dataDir) : null
      const steps = await assetSpecs({ ...options, projectDir })
      printJson({ version: SPECS_VERSION, project_dir: projectDir, data_dir: dataDir, households, steps })
    })

  dagster
    .command('collect')
    .description('run the collectors that Dagster selected, where they have credentials or fixtures')
    .action(async (_options: unknown, command: Command) => {
      const { json, ...location } = invocationOf(command)
      const { withPipes } = await import('../../pipes/client/pipes-client.ts')
      const { collectUnderPipes } = await import('../../pipes/collect-under-pipes.ts')
      const sources = await withPipes(async (pipes) => {
        if (pipes) return collectUnderPipes(pipes, location)
        throw new UsageError({ message: 'this runs only under Dagster Pipes', hint: "Use 'larder collect NAME'." })
      })
      if (json) printJson({ ok: true, sources })
      else print(`Reported ${plural(sources.length, 'collector')} to Dagster.`)
    })
}
