import { nearestNameHint } from '../../nearest-name.ts'
import { UsageError } from '../../problem.ts'
import type { Project } from '../project/project.ts'
import { isSettings, type Settings } from '../project/validate.ts'
import type { RelationName } from '../sql-text.ts'
import { bindMacro, type Globals, hostFunction, hostObject, toValue, type Value } from '../template/index.ts'
import { builtinMacros, type Macros } from './macro-library.ts'
import { relationValue } from './relation-value.ts'

/** What every template of a project can see. */
export interface Library {
  readonly project: Project
  readonly macros: Macros
}

/** What one rendering of one node can see, besides the library. */
export interface Scope {
  /** False while the graph is being discovered, when nothing may be asked of the warehouse. */
  readonly execute: boolean
  readonly self?: RelationName
  readonly config: Settings
  ref(name: string): Value
  source(source: string, table: string): Value
  setConfig(values: Settings): void
}

type Provider = (library: Library, scope: Scope) => Value | undefined

function textArguments(name: string, args: readonly unknown[], usage: string, counts: readonly number[]): string[] {
  if (counts.includes(args.length) && args.every((arg) => typeof arg === 'string')) return args as string[]
  throw new UsageError({ message: `${name}() takes ${usage}` })
}

function lookUp(name: string, values: Settings, hint: (key: string) => string): Value {
  return hostFunction(name, ([key, ...rest], kwargs) => {
    const [wanted = ''] = textArguments(name, [key], 'a name in quotes, and perhaps a default', [1])
    if (Object.hasOwn(values, wanted)) return values[wanted]
    if (rest.length > 0 || 'default' in kwargs) return rest[0] ?? kwargs.default ?? null
    throw new UsageError({ message: `${name}('${wanted}') is not set and has no default`, hint: hint(wanted) })
  })
}

const PROVIDERS: Readonly<Record<string, Provider>> = {
  execute: (_, scope) => toValue(scope.execute),
  this: (_, scope) => scope.self && relationValue(scope.self),
  ref: (_, scope) =>
    hostFunction('ref', (args) =>
      scope.ref(textArguments('ref', args, "a model's name in quotes", [1, 2]).at(-1) ?? ''),
    ),
  source: (_, scope) =>
    hostFunction('source', (args) => {
      const [source = '', table = ''] = textArguments('source', args, 'the names of a source and its table', [2])
      return scope.source(source, table)
    }),
  config: (_, scope) =>
    hostFunction('config', ([first], kwargs) => {
      scope.setConfig({ ...(isSettings(first) ? first : {}), ...kwargs })
      return ''
    }),
  var: ({ project }) =>
    lookUp(
      'var',
      project.vars,
      (name) =>
        nearestNameHint(name, Object.keys(project.vars), { closeOnly: true }) ??
        'Set it under vars in the project file, or with --vars.',
    ),
  env_var: () => lookUp('env_var', process.env, () => 'Set it in the environment, or give a default.'),
}

/** Resolves a template's free names: the project's macros first, then the context, then the built-in macros. */
export function createGlobals(library: Library, scope: Scope): Globals {
  const resolved = new Map<string, Value | undefined>()
  const macroOf = (macros: Macros, name: string): Value | undefined => {
    const macro = macros.get(name)
    return macro && bindMacro(macro, globals)
  }
  const namespace = (name: string): Value | undefined => {
    const macros = name === library.project.name ? library.macros : builtinMacros(name)
    return macros.size > 0 ? hostObject({ typeName: name, get: (macro) => macroOf(macros, macro) }) : undefined
  }
  const resolve = (name: string): Value | undefined => {
    if (library.macros.has(name)) return macroOf(library.macros, name)
    if (Object.hasOwn(PROVIDERS, name)) return PROVIDERS[name]?.(library, scope)
    return macroOf(builtinMacros('dbt'), name) ?? namespace(name)
  }
  const globals: Globals = (name) => {
    if (!resolved.has(name)) resolved.set(name, resolve(name))
    return resolved.get(name)
  }
  return globals
}
