import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { larder } from '../support/cli.ts'
import { repoRoot, tempFolder } from '../support/folders.ts'

const python = process.env.LARDER_INTEROP_PYTHON

test.skipIf(!python)("the example notebook's cells run with Python's duckdb", async () => {
  const dataDir = join(tempFolder(), 'sample')
  expect((await larder(['sample', '--data-dir', dataDir])).code).toBe(0)
  const { cells } = JSON.parse(readFileSync(join(repoRoot, 'examples/prices.ipynb'), 'utf8'))
  const input = cells.flatMap((cell) => (cell.cell_type === 'code' ? [cell.source.join('')] : [])).join('\n')
  const env = { ...process.env, LARDER_DATA: dataDir, PYTHONIOENCODING: 'utf-8' }
  const { status, stdout, stderr } = spawnSync(python, ['-'], { input, env, encoding: 'utf8' })
  expect([status, stderr]).toEqual([0, ''])
  expect(stdout).toMatch(/spend_by_visit +│ \w/)
  expect(stdout).toMatch(/Bananas +│ +[\d.]+ │ +[\d.]+/i)
})
