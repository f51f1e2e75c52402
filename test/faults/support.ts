import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { larderBin } from '../support/cli.ts'
import { tempFolder } from '../support/folders.ts'
import { tinyProject } from '../support/tiny-project.ts'

/** `npm run test:faults` tries every moment, and `npm test` a few. */
export const isThorough = process.env.LARDER_FAULTS === 'all'

const preload = new URL('preload.js', import.meta.url).href

/** Runs the command line with a fault at its `at`th change to the data root, or a kill after `afterMs`. */
export async function runFaulty({ projectDir, dataDir }, args, { kind = 'kill', at, afterMs } = {}) {
  const log = join(tempFolder(), 'calls.json')
  const env = { ...process.env, FAULT_ROOT: dataDir, FAULT_KIND: kind, FAULT_AT: String(at), FAULT_LOG: log }
  const started = performance.now()
  const child = spawn(
    process.execPath,
    ['--import', preload, larderBin, ...args, '--project-dir', projectDir, '--data-dir', dataDir],
    { env, stdio: ['ignore', 'ignore', 'pipe'] },
  )
  const timer = afterMs === undefined ? undefined : setTimeout(() => child.kill('SIGKILL'), afterMs)
  const [chunks, [code, signal]] = await Promise.all([child.stderr.toArray(), once(child, 'close')])
  clearTimeout(timer)
  const calls = existsSync(log) ? JSON.parse(readFileSync(log, 'utf8')) : []
  return { code, signal, stderr: String(Buffer.concat(chunks)), calls, ms: performance.now() - started }
}

/** Every file below `folder`, hidden ones too. */
export function everyFile(folder) {
  if (!existsSync(folder)) return []
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).split(sep).join('/'))
    .sort()
}

export const leftovers = (dataDir) =>
  everyFile(dataDir).filter((file) => /\.part$|larder-work-|publishing\.json|locks\/|\.duckdb\./.test(file))

/** A digest of each file whose bytes a run decides. The others hold the time of the run. */
export function digests(dataDir) {
  const files = everyFile(dataDir).filter((file) => !/^(target\/(?!compiled)|history\/|warehouse)|\.part$/.test(file))
  const digest = (file) =>
    createHash('sha256')
      .update(readFileSync(join(dataDir, file)))
      .digest('hex')
  return Object.fromEntries(files.map((file) => [file, digest(file)]))
}

export function copyOf({ projectDir, dataDir }, parent = tempFolder()) {
  const copy = join(parent, 'data')
  if (existsSync(dataDir)) cpSync(dataDir, copy, { recursive: true })
  return { projectDir, dataDir: copy }
}

const exported = (spec, sql) => `{{ config(materialized='table', meta={'export': ${spec}}) }}\n${sql}`
const prices = (price, day) => `id,price,changed\nmilk,${price},2025-01-0${day}\nrye,4,2025-01-01\n`

/** A built project with exports, an edited export and a snapshot, all of which its next build changes. */
export async function dueProject() {
  const project = tinyProject({
    'seeds/prices.csv': prices(2, 1),
    'models/a.sql': exported("'out/a.csv'", "from {{ ref('prices') }}"),
    'models/b.sql': exported("'out/b.csv'", "select sum(price) as total from {{ ref('a') }}"),
    'models/todo.sql': exported(
      "{'path': 'review/todo.csv', 'edited': {'key': 'id'}}",
      "select id, price, note from {{ ref('a') }} left join {{ source('s', 'notes') }} using (id)",
    ),
    'models/later.sql': "from {{ source('s', 'later') }}",
    'models/s.yml': `sources:
  - name: s
    tables:
      - { name: notes, meta: { loader: sheet, path: review/todo.csv }, columns: [{ name: id }, { name: note }] }
      - { name: later, meta: { loader: sheet, path: review/later.csv, create: true }, columns: [{ name: id }] }`,
    'snapshots/past.sql': `{% snapshot past %}
      {{ config(unique_key='id', strategy='timestamp', updated_at='changed') }}
      select id, price, changed::timestamp as changed from {{ ref('a') }}
      {% endsnapshot %}`,
  })
  await project.build()
  project.remove('data/review/later.csv')
  project.write({ 'seeds/prices.csv': prices(3, 2), 'data/review/todo.csv': 'id,price,note,mine\nmilk,2,dear,x\n' })
  return project
}

/** The snapshot's rows once `dueProject` is built again. */
export const PAST = {
  sql: (dataDir) =>
    `select id, price, dbt_valid_to is null as open from '${join(dataDir, 'history/snapshots/past.parquet')}' order by all`,
  rows: [
    { id: 'milk', price: 2, open: false },
    { id: 'milk', price: 3, open: true },
    { id: 'rye', price: 4, open: true },
  ],
}
