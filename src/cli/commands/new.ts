import type { Command } from 'commander'
import { checkOwnProject } from '../../scaffold/own-project.ts'
import { invocationOf } from '../invocation.ts'
import { print, printJson } from '../output.ts'

export function define(program: Command): void {
  const parent = program.command('new').helpGroup('Start:').description('add a model to the project')
  parent
    .command('model')
    .description('write a model and its YAML, ready to build')
    .argument('<name>', 'its name, perhaps after its layer: analysis/milk_prices')
    .option('--from <model>', 'the model that it reads (default: purchases)')
    .action(async (path: string, { from }: { from?: string }, command: Command) => {
      const { json, projectDir } = invocationOf(command)
      checkOwnProject(projectDir)
      const { compileProject } = await import('../../engine/compile-project.ts')
      const { newModel } = await import('../../scaffold/new-model.ts')
      const { name, files } = newModel(compileProject(projectDir), path, from)
      if (json) return printJson({ ok: true, name, files })
      print(`${files.map((file) => `wrote ${file}`).join('\n')}\nNext: edit it, and try it with 'larder show ${name}'.`)
    })
}
