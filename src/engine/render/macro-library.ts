import { join } from 'node:path'
import { listFiles } from '../../files/list-files.ts'
import { readText } from '../../files/read-text.ts'
import { packageRoot } from '../../package-root.ts'
import type { ProblemList } from '../problem-list.ts'
import { type MacroDefinition, parseTemplate, type Template } from '../template/index.ts'

export type Macros = ReadonlyMap<string, MacroDefinition>

export const BUILTIN = join(packageRoot, 'src/engine/render/builtin')
const packages = new Map<string, Macros>()
let builtinFiles: readonly string[] | undefined

/** The macros that larder ships under a package name such as `dbt`, parsed on first use. Empty for any other name. */
export function builtinMacros(name: string): Macros {
  let macros = packages.get(name)
  if (!macros) {
    builtinFiles ??= listFiles(BUILTIN)
    const definitions = builtinFiles
      .filter((file) => file.startsWith(`${name}/`))
      .flatMap((file) => parseTemplate(readText(join(BUILTIN, file)), `<built in>/${file}`).macros)
    macros = new Map(definitions.map((macro) => [macro.name, macro]))
    packages.set(name, macros)
  }
  return macros
}

/** A built-in macro, or the project's `duckdb__` or `default__` version of it, which dbt's dispatch would prefer. */
export function dispatchedMacro(own: Macros, owner: string, name: string): MacroDefinition | undefined {
  const builtin = builtinMacros(owner).get(name)
  return builtin && (own.get(`duckdb__${name}`) ?? own.get(`default__${name}`) ?? builtin)
}

export function projectMacros(templates: readonly Template[], problems: ProblemList): Macros {
  const macros = new Map<string, MacroDefinition>()
  for (const macro of templates.flatMap((template) => template.macros)) {
    const earlier = macros.get(macro.name)
    if (earlier) {
      const message = `the macro '${macro.name}' is already defined at ${earlier.file}:${earlier.line}`
      problems.errors.push({ file: macro.file, line: macro.line, message, hint: 'Rename one of them.' })
    }
    macros.set(macro.name, macro)
  }
  return macros
}
