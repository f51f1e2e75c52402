import { join, posix } from 'node:path'
import { listFiles } from '../../files/list-files.ts'
import { readText } from '../../files/read-text.ts'
import type { ProblemList } from '../problem-list.ts'
import { parseTemplate, type Template } from '../template/index.ts'
import type { Project } from './project.ts'
import { type PropertiesFile, propertiesFile } from './properties-file.ts'
import { readYaml, type YamlFile } from './yaml-file.ts'

export interface ProjectEntry {
  /** Relative to the project, with forward slashes. */
  readonly file: string
  /** The folders between the resource's root and the file. */
  readonly folders: readonly string[]
  readonly name: string
}

export interface SqlFile extends ProjectEntry {
  readonly template: Template
}

export interface ProjectFiles {
  readonly models: readonly SqlFile[]
  readonly tests: readonly SqlFile[]
  readonly seeds: readonly ProjectEntry[]
  readonly macros: readonly Template[]
  readonly properties: readonly (YamlFile<PropertiesFile> & ProjectEntry)[]
}

function entriesIn(project: Project, roots: readonly string[]): ProjectEntry[] {
  return roots.flatMap((root) =>
    listFiles(join(project.dir, root)).map((path) => ({
      file: posix.join(root.replaceAll('\\', '/'), path),
      folders: path.split('/').slice(0, -1),
      name: posix.parse(path).name,
    })),
  )
}

/** Finds and parses every file of the project. */
export function readProjectFiles(project: Project, problems: ProblemList): ProjectFiles {
  const { model, macro, seed, test } = project.paths
  const found = {
    models: entriesIn(project, model),
    macros: entriesIn(project, macro),
    seeds: entriesIn(project, seed),
    tests: entriesIn(project, test),
  }
  const read = <T>(entries: ProjectEntry[], ending: RegExp, parse: (file: string) => T): (ProjectEntry & T)[] =>
    entries.flatMap((entry) => {
      const parsed = ending.test(entry.file) && problems.attempt(entry, () => parse(entry.file))
      return parsed ? [{ ...entry, ...parsed }] : []
    })
  const sqlFiles = (entries: ProjectEntry[]): SqlFile[] =>
    read(entries, /\.sql$/i, (file) => ({ template: parseTemplate(readText(join(project.dir, file)), file) }))

  const tests = sqlFiles(found.tests)
  const isGeneric = (entry: ProjectEntry): boolean => entry.folders[0] === 'generic'
  const everything = [
    ...new Map(Object.values(found).flatMap((list) => list.map((e) => [e.file, e] as const))).values(),
  ]
  return {
    models: sqlFiles(found.models),
    tests: tests.filter((entry) => !isGeneric(entry)),
    seeds: found.seeds.filter((entry) => /\.csv$/i.test(entry.file)),
    macros: [...sqlFiles(found.macros), ...tests.filter(isGeneric)].map((entry) => entry.template),
    properties: read(everything, /\.ya?ml$/i, (file) => readYaml(project.dir, file, propertiesFile, problems.warnings)),
  }
}
