import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { named, TABLE, tinyProject } from '../support/tiny-project.ts'

const over = (location, files, more = '') =>
  tinyProject({
    'models/s.yml': `sources:\n  - name: shop\n    meta: { external_location: ${JSON.stringify(location)} }\n    tables: [{ name: sales, ${more} }]`,
    'models/a.sql': `${TABLE}from {{ source('shop', 'sales') }}`,
    ...files,
  })

const CREME = [{ code: '007', name: 'crème', n: 2 }]

test.each([
  ['in/{name}.csv', { 'in/sales.csv': 'code,name,n\n007,crème,2\n' }],
  [
    'in [1]/{name}.csv',
    { 'in [1]/sales.csv': iconv.encode('code;name;n\r\n\r\n007;crème;2\r\n', 'utf-16le', { addBOM: true }) },
  ],
  ['{data_dir}/in/*.csv', { 'data/in/a.csv': iconv.encode('code,name,n\n007,crème,2\n', 'cp1252') }],
  ['in/sales.json', { 'in/sales.json': `\uFEFF${JSON.stringify(CREME)}` }],
  ["read_csv('in/*.txt', delim='|', header=false, names=['code', 'name', 'n'])", { 'in/a.txt': '007|crème|2\n' }],
])('a source at %s', async (location, files) => {
  const project = over(location, files)
  await project.build()
  expect(await project.rows('from a')).toEqual(CREME)
})

test('a Parquet export keeps its types, and can be a source, read again only when it changes', async () => {
  const writer = tinyProject({
    'models/a.sql': "{{ config(meta={'export': 'out/a.parquet'}) }} select '=x' as text, 1.50 as price",
  })
  await writer.build()
  const reader = over(`${writer.dataDir}/out/*.parquet`, {})
  await reader.build()
  expect(await reader.rows('from a')).toEqual([{ text: '=x', price: '1.50' }])
  expect(named(await reader.build(), 'built')).toEqual([])
  writer.write({ 'models/a.sql': "{{ config(meta={'export': 'out/a.parquet'}) }} select 'y' as text" })
  await writer.build()
  expect(named(await reader.build(), 'built')).toEqual(['main.a', 'shop.sales'])
})

test('a missing, remote or broken file is named', async () => {
  await expect(over('in/none.csv', {}).build()).rejects.toThrow(/s.yml:4: no file matches in\/none.csv/)
  await expect(over('s3://bucket/a.csv', {}).build()).rejects.toThrow(/not a local file/)
  await expect(over('a.json', { 'a.json': '\uFEFF[{"a": ' }).build()).rejects.toThrow(/a\.json/)
})

test.each([
  [1, 'pass', 0],
  [30, 'warn', 0],
  [100, 'error', 1],
])('a source whose newest row is %i hours old is a %s', async (hours, status, code) => {
  const moment = new Date(Date.now() - hours * 3_600_000).toISOString()
  const freshness =
    'loaded_at_field: seen, freshness: { warn_after: { count: 1, period: day }, error_after: { count: 72, period: hour } }'
  const result = await over('a.csv', { 'a.csv': `seen\n${moment}\n2001-01-01T00:00:00.000Z\n` }, freshness).cli(
    'source',
    'freshness',
    '--json',
  )
  expect([result.code, JSON.parse(result.stdout).sources]).toMatchObject([
    code,
    [{ name: 'shop.sales', status, newest: moment }],
  ])
})
