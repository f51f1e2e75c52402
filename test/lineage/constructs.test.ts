import { beforeAll, expect, test } from 'vitest'
import { tinyProject } from '../support/tiny-project.ts'
import { CONSTRUCTS, INPUTS } from './constructs.ts'
import { brief, briefColumns, lineageOf, unresolvedIn } from './lineage-of.ts'

const cases = Object.entries(CONSTRUCTS).map(([title, [sql, columns, rows = '']], at) => ({
  title,
  sql,
  columns,
  rows,
  name: `m${at}`,
}))
let lineage

beforeAll(async () => {
  const models = [...Object.entries(INPUTS), ...cases.map(({ name, sql }) => [name, sql])]
  const files = models.map(([name, sql]) => [`models/${name}.sql`, sql.replace(/\$([tun])\b/g, "{{ ref('$1') }}")])
  lineage = await lineageOf(tinyProject(Object.fromEntries(files)))
})

test.each(cases)('$title', ({ name, columns, rows }) => {
  const node = lineage[`main.${name}`]
  expect(unresolvedIn(node)).toEqual([])
  expect(briefColumns(node)).toEqual(columns)
  expect(brief(node.rowInputs)).toBe(rows)
})
