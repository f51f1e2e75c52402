import { BUILTIN_GLOBALS } from '../library/globals.ts'
import { Undefined, type Value } from '../values/value.ts'

/** Asked for each name that the template does not define. */
export type Globals = (name: string) => Value | undefined

export class Scope {
  readonly file: string
  private readonly globals: Globals
  private readonly parent: Scope | undefined
  private readonly variables = new Map<string, Value>()

  constructor(file: string, globals: Globals, parent?: Scope) {
    this.file = file
    this.globals = globals
    this.parent = parent
  }

  child(): Scope {
    return new Scope(this.file, this.globals, this)
  }

  set(name: string, value: Value): void {
    this.variables.set(name, value)
  }

  get(name: string): Value {
    const own = this.variables.get(name)
    if (own !== undefined) return own
    if (this.parent) return this.parent.get(name)
    const global = this.globals(name)
    return global === undefined ? (BUILTIN_GLOBALS.get(name) ?? undefinedName(name)) : global
  }
}

export function undefinedName(name: string): Undefined {
  return new Undefined(`'${name}' is undefined`)
}
