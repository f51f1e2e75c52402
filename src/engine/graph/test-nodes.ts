import { mergeConfigs, testConfig } from '../project/node-config.ts'
import { folderConfigsFor } from '../project/project.ts'
import { validate } from '../project/validate.ts'
import { discover } from '../render/discover.ts'
import { renderBody } from '../render/render-body.ts'
import type { DeclaredTest } from './declared-tests.ts'
import { configLayers, declared, type GraphInput, renderedConfig } from './graph-input.ts'
import type { TestNode } from './nodes.ts'

export type TestDraft = Omit<DeclaredTest, 'body'> & Pick<TestNode, 'body'>

export function singularTests({ files }: GraphInput): TestDraft[] {
  const described = new Map(declared(files, 'data_tests').map(({ value }) => [value.name, value]))
  return files.tests.map(({ name, file, folders, source, template }) => {
    const properties = described.get(name)
    return {
      name,
      description: properties?.description.trim() ?? '',
      place: { file },
      folders,
      configs: properties ? configLayers(properties) : [],
      body: { kind: 'singular', source, template },
    }
  })
}

/** The test's node, or undefined when it is switched off. `taken` holds the ids given out so far. */
export function testNode(input: GraphInput, draft: TestDraft, taken: Set<string>): TestNode | undefined {
  const { library, names, problems } = input
  const { name, place, body } = draft
  const path = [...draft.folders, name]
  const isUnit = body.kind === 'unit'
  const merged = mergeConfigs([...(isUnit ? [] : folderConfigsFor(library.project, 'test', path)), ...draft.configs])
  const inherited = renderedConfig(input, merged, () => place)
  const found = discover(
    names,
    { schema: 'main', name },
    inherited,
    (scope) => isUnit || renderBody(library, scope, body, place),
  )
  // A default that a test's macro sets must not override what the YAML asks of this one use.
  const settings = body.kind === 'generic' ? { ...found.config, ...inherited } : found.config
  const config = validate(testConfig, settings, () => place, problems.warnings)
  if (!config.enabled) return undefined

  const stem = `${isUnit ? 'unit_test' : 'test'}.${library.project.name}.${name}`
  let id = stem
  for (let copy = 2; taken.has(id); copy++) id = `${stem}.${copy}`
  taken.add(id)
  return {
    kind: 'test',
    id,
    name,
    ...place,
    fqn: [library.project.name, ...path],
    description: draft.description,
    tags: [...new Set(config.tags)],
    meta: config.meta,
    dependsOn: found.dependsOn,
    config,
    body,
  }
}
