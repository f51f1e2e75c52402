import type { ProjectFile } from './project-file.ts'
import type { Settings } from './validate.ts'

export type ResourceKind = 'model' | 'seed' | 'test'

/** Config for every node of one kind at or below a folder. */
export interface FolderConfig {
  readonly kind: ResourceKind
  readonly path: readonly string[]
  readonly config: Settings
}

/** A project's settings, with the defaults filled in. */
export interface Project {
  readonly dir: string
  readonly name: string
  readonly paths: Readonly<Record<ResourceKind | 'macro', readonly string[]>>
  readonly vars: Settings
  /** Outer folders first. */
  readonly folderConfigs: readonly FolderConfig[]
  readonly settings: ProjectFile['settings']
}

/** The folder configs that apply to a node whose folders and name are `path`, outermost first. */
export function folderConfigsFor(project: Project, kind: ResourceKind, path: readonly string[]): Settings[] {
  return project.folderConfigs
    .filter((entry) => entry.kind === kind && entry.path.every((step, at) => step === path[at]))
    .map((entry) => entry.config)
}
