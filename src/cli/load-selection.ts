import { type CompiledProject, compileProject } from '../engine/compile-project.ts'
import { nodeOf } from '../engine/graph/graph.ts'
import type { GraphNode } from '../engine/graph/nodes.ts'
import { selectInProject } from '../engine/select/select-in-project.ts'
import { printProblem } from './output.ts'
import type { SelectionOptions } from './selection-options.ts'

export interface LoadedSelection {
  readonly compiled: CompiledProject
  readonly selected: readonly { readonly node: GraphNode; readonly reason: string }[]
}

/** Compiles the project, prints its warnings, and applies the command's selectors. */
export function loadSelection(projectDir: string, options: SelectionOptions): LoadedSelection {
  const compiled = compileProject(projectDir, options.vars)
  for (const warning of compiled.warnings) printProblem('warning', warning)
  const selection = selectInProject(compiled, options)
  return { compiled, selected: [...selection].map(([id, reason]) => ({ node: nodeOf(compiled.graph, id), reason })) }
}
