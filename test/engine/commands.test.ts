import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { larder, larderBin } from '../support/cli.ts'
import { TABLE, tinyProject } from '../support/tiny-project.ts'

const files = {
  'models/core/prices.sql': `${TABLE}select * from (values ('=tea', 1.50, 9007199254740993), ('jam', -0.25, 2)) as t(name, price, big)`,
  'models/core/dear.sql': "select name from {{ ref('prices') }} where price > {{ var('floor', 0) }}",
  'models/core/prices.yml': 'models: [{ name: prices, columns: [{ name: name, tests: [unique] }] }]',
}
const project = tinyProject(files)
let first

beforeAll(async () => {
  first = await project.cli('build')
})

test('build gives its result on stdout, and plain progress lines on stderr', () => {
  expect(first.code).toBe(0)
  expect(first.stdout).toMatch(/Relations: 2 built. Tests: 1 passed.\nPublished/)
  expect(first.stderr).toMatch(
    /^built {3}core.prices \(table, 2 rows, [\d.]+s\)\nbuilt {3}core.dear \(view, [\d.]+s\)\n$/,
  )
})

const hasPython = spawnSync('python3', ['-c', 'import pty']).status === 0

test.skipIf(!hasPython)('build draws a live bar on a terminal', () => {
  const inPty = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, larderBin, 'build']
  const { stdout } = spawnSync('python3', inPty, {
    cwd: tinyProject(files).projectDir,
    env: { ...process.env, TERM: 'xterm' },
  })
  expect(String(stdout)).toMatch(/\[#* +\] 0\/3 core.prices/)
})

test('query prints exact JSON numbers, guarded CSV or a table, and cannot write', async () => {
  const sql = 'from core.prices order by name'
  expect((await project.cli('query', sql, '--json')).stdout).toBe(
    '[\n  {"name": "=tea", "price": 1.50, "big": 9007199254740993},\n  {"name": "jam", "price": -0.25, "big": 2}\n]\n',
  )
  expect((await project.cli('query', sql, '--csv')).stdout).toContain("'=tea,1.50,")
  expect(await project.cli('query', 'drop table core.prices')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('read-only'),
  })
})

test('ls finds the project from a folder inside it', async () => {
  const { stdout } = await larder(['ls', '-s', 'dear', '--json'], { cwd: join(project.projectDir, 'models/core') })
  expect(JSON.parse(stdout)).toMatchObject([
    { id: 'model.tiny.dear', relation: 'core.dear', depends_on: ['model.tiny.prices'] },
  ])
})

test('compile writes the SQL and the manifest', async () => {
  const { stdout } = await project.cli('compile', '--select', 'dear', '--vars', '{floor: 7}')
  expect(stdout).toBe('-- core.dear\nselect name from "core"."prices" where price > 7\n')
  expect(project.read('data/target/compiled/models/core/dear.sql')).toContain('price > 7')
  expect(Object.keys(JSON.parse(project.read('data/target/manifest.json')).nodes)).toHaveLength(3)
})

test('show runs the SQL as it is now, and publishes nothing', async () => {
  const before = project.published()
  const { stdout } = await project.cli('show', 'dear', '--vars', 'floor: -1', '--json')
  expect(JSON.parse(stdout)).toEqual([{ name: '=tea' }, { name: 'jam' }])
  expect(project.published()).toEqual(before)
})

test('status counts the rows of any project, and names what is out of date', async () => {
  const edited = tinyProject(files)
  await edited.build()
  edited.write({ 'models/core/dear.sql': 'select 1 as n' })
  expect(JSON.parse((await edited.cli('status', '--json')).stdout)).toMatchObject({
    stages: [
      { layer: 'core', name: 'dear', rows: 1 },
      { layer: 'core', name: 'prices', rows: 2 },
    ],
    out_of_date: ['core.dear'],
    spend: null,
  })
})

test('failed work exits 1 and a wrong call exits 2, without a stack trace', async () => {
  const failed = await tinyProject({ 'models/a.sql': 'select nope' }).cli('build', '--json')
  expect([failed.code, JSON.parse(failed.stdout).errors[0].file]).toEqual([1, 'models/a.sql'])
  for (const args of [
    ['build', '-s', 'pirces'],
    ['build', '--nope'],
    ['bulid'],
    ['ls', '--vars', '3'],
    ['ls', '--project-dir', 'models'],
  ]) {
    const { code, stderr } = await project.cli(...args)
    expect([code, /^\s+at /m.test(stderr)]).toEqual([2, false])
  }
})
