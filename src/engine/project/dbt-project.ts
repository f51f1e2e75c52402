import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import type { Problem } from '../../problem.ts'
import { modelConfig, seedConfig, testConfig } from './node-config.ts'
import type { FolderConfig, Project, ResourceKind } from './project.ts'
import { projectFile } from './project-file.ts'
import { closed, isSettings, oneOrMany, orEmpty, type Settings, settings } from './validate.ts'
import { readYaml } from './yaml-file.ts'

const folders = (usual: string): z.ZodType<string[]> => oneOrMany.default([usual])

/** These concern dbt's own files and releases, and mean nothing here. */
const HOUSEKEEPING = [
  'version',
  'config-version',
  'require-dbt-version',
  'target-path',
  'log-path',
  'clean-targets',
  'packages-install-path',
  'analysis-paths',
  'asset-paths',
  'docs-paths',
  'dispatch',
]

const dbtProjectFile = closed({
  ...Object.fromEntries(HOUSEKEEPING.map((key) => [key, z.unknown().optional()])),
  name: z.string().min(1),
  profile: z.string().optional(),
  'model-paths': folders('models'),
  'seed-paths': folders('seeds'),
  'macro-paths': folders('macros'),
  'test-paths': folders('tests'),
  'snapshot-paths': folders('snapshots'),
  'on-run-start': orEmpty(oneOrMany, []),
  'on-run-end': orEmpty(oneOrMany, []),
  vars: settings,
  models: settings,
  seeds: settings,
  snapshots: settings,
  tests: settings,
  data_tests: settings,
})

const CONFIG_KEYS = new Set([modelConfig, seedConfig, testConfig].flatMap((schema) => Object.keys(schema.shape)))

/** In dbt's trees a key is a folder, unless it has a plus sign, has a plain value, or is the name of a setting. */
function flatten(kind: ResourceKind, tree: Settings, path: readonly string[]): FolderConfig[] {
  const isFolder = ([key, value]: [string, unknown]): boolean =>
    !key.startsWith('+') && !CONFIG_KEYS.has(key.replace('-hook', '_hook')) && (value === null || isSettings(value))
  const entries = Object.entries(tree)
  return [
    { kind, path, config: Object.fromEntries(entries.filter((entry) => !isFolder(entry))) },
    ...entries
      .filter(isFolder)
      .flatMap(([folder, below]) => flatten(kind, isSettings(below) ? below : {}, [...path, folder])),
  ]
}

function at(data: unknown, ...path: readonly string[]): unknown {
  return path.reduce((parent, key) => (isSettings(parent) ? parent[key] : undefined), data)
}

function readIfPresent(dir: string, file: string): Settings {
  return existsSync(join(dir, file)) ? readYaml(dir, file, settings).value : {}
}

/** Only the target's name and schema are taken. The warehouse is always the one in the data root. */
function readTarget(dir: string, profile: string, warnings: Problem[]): Project['target'] {
  const file = 'profiles.yml'
  const entry = readIfPresent(dir, file)[profile]
  const plainText = (value: unknown, usual: string): string =>
    typeof value === 'string' && !value.includes('{{') ? value : usual
  const name = plainText(at(entry, 'target'), 'dev')
  const output = at(entry, 'outputs', name)
  const type = at(output, 'type') ?? 'duckdb'
  if (type !== 'duckdb')
    warnings.push({ file, message: `the target '${name}' is for ${type}, and its SQL runs on DuckDB here` })
  for (const key of ['extensions', 'attach', 'settings', 'plugins', 'secrets', 'filesystems'].filter((key) =>
    at(output, key),
  )) {
    warnings.push({ file, message: `'${key}' is not supported, and has no effect` })
  }
  return { name, schema: plainText(at(output, 'schema'), 'main') }
}

function checkPackages(dir: string, warnings: Problem[]): void {
  for (const file of ['packages.yml', 'dependencies.yml']) {
    for (const entry of [readIfPresent(dir, file).packages ?? []].flat()) {
      const name = String(at(entry, 'package') ?? at(entry, 'git') ?? at(entry, 'local') ?? at(entry, 'tarball'))
      if (/\/dbt[-_]utils(\.git)?$/.test(name)) continue
      warnings.push({
        file,
        message: `the package ${name} is not supported`,
        hint: 'Copy the macros that you need into macros/.',
      })
    }
  }
  if (existsSync(join(dir, 'selectors.yml')))
    warnings.push({ file: 'selectors.yml', message: 'named selectors are not supported' })
}

/** Reads a project that has dbt's own project file. */
export function loadDbtProject(dir: string, warnings: Problem[]): Omit<Project, 'vars'> {
  const { value, file } = readYaml(dir, 'dbt_project.yml', dbtProjectFile, warnings)
  const trees = [
    flatten('model', value.models, []),
    flatten('seed', value.seeds, []),
    flatten('snapshot', value.snapshots, []),
    flatten('test', { ...value.tests, ...value.data_tests }, []),
  ].flat()
  const isOwn = ({ path }: FolderConfig): boolean => (path[0] ?? value.name) === value.name
  for (const { kind, path } of trees.filter((entry) => !isOwn(entry) && entry.path.length === 1)) {
    warnings.push({
      file,
      message: `the ${kind} settings under '${path[0]}' have no effect: the project's name is '${value.name}'`,
    })
  }
  checkPackages(dir, warnings)
  const scoped = value.vars[value.name]
  return {
    dir,
    file,
    name: value.name,
    paths: {
      model: value['model-paths'],
      macro: value['macro-paths'],
      seed: value['seed-paths'],
      test: value['test-paths'],
      snapshot: value['snapshot-paths'],
    },
    declaredVars: { ...value.vars, ...(isSettings(scoped) ? scoped : {}) },
    folderConfigs: trees.filter(isOwn).map((entry) => ({ ...entry, path: entry.path.slice(1) })),
    settings: projectFile.parse({}).settings,
    target: readTarget(dir, value.profile ?? value.name, warnings),
    prefixesSchemas: true,
    hooks: { start: value['on-run-start'], end: value['on-run-end'] },
  }
}
