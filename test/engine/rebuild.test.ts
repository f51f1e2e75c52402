import { describe, expect, test } from 'vitest'
import { named, TABLE, tinyProject } from '../support/tiny-project.ts'

const chain = () =>
  tinyProject({
    'project.yaml':
      'name: tiny\nvars: { factor: 2 }\nlayers:\n  mid: { materialized: table }\n  top: { materialized: table }\n',
    'seeds/prices.csv': 'code,price\n007,3\n010,4\n',
    'macros/scale.sql': "{% macro scale(column) %}{{ column }} * {{ var('factor') }}{% endmacro %}",
    'models/mid/scaled.sql': "select code, {{ scale('price') }} as price from {{ ref('prices') }}",
    'models/top/total.sql': "select sum(price)::integer as total from {{ ref('scaled') }}",
    'models/top/total.yml':
      'models:\n  - { name: total, meta: { export: out/total.csv }, columns: [{ name: total, tests: [not_null] }] }',
    'models/top/alone.sql': 'select 1 as one',
  })

describe('a second build', () => {
  test('runs nothing and writes nothing when nothing changed', async () => {
    const project = chain()
    await project.build()
    const before = project.published()
    const result = await project.build()
    expect(result.nodes.map((node) => node.status)).toEqual(Array(5).fill('unchanged'))
    expect(result.published).toBe(false)
    expect(project.published()).toEqual(before)
  })

  test('ignores comments and spacing, but not the inside of a string', async () => {
    const project = tinyProject({ 'models/a.sql': "select 'x  -- y' as text,1+1 as n" })
    await project.build()
    project.write({
      'models/a.sql': "-- why\nselect /* a /* nested */ note */ 'x  -- y'   as text,\r\n 1 + 1 as n; {# too #}",
    })
    expect(named(await project.build(), 'built')).toEqual([])
    project.write({ 'models/a.sql': "select 'x -- y' as text,1+1 as n" })
    expect(named(await project.build(), 'built')).toEqual(['main.a'])
  })

  test('follows a change in a seed, a macro or a var downstream, and no further', async () => {
    const project = chain()
    await project.build()
    project.write({ 'seeds/prices.csv': 'code,price\n007,5\n' })
    expect(named(await project.build(), 'built')).toEqual(['mid.scaled', 'seeds.prices', 'top.total'])
    project.write({ 'macros/scale.sql': "{% macro scale(column) %}{{ column }} + {{ var('factor') }}{% endmacro %}" })
    expect(named(await project.build(), 'built')).toEqual(['mid.scaled', 'top.total'])
    expect(named(await project.build({ vars: { factor: 10 } }), 'built')).toEqual(['mid.scaled', 'top.total'])
    expect(project.read('data/out/total.csv')).toBe('total\n15\n')
  })

  test('stores a new description without rebuilding', async () => {
    const project = tinyProject({ 'models/a.sql': `${TABLE}select 1 as n` })
    await project.build()
    project.write({
      'models/a.yml': `models: [{ name: a, description: "It's new", columns: [{ name: n, description: One }] }]`,
    })
    expect(named(await project.build(), 'built')).toEqual([])
    const comments =
      "select comment from duckdb_tables() where table_name = 'a' union all select comment from duckdb_columns() where table_name = 'a'"
    expect(await project.rows(comments)).toEqual([{ comment: "It's new" }, { comment: 'One' }])
  })

  test('always runs what reads the clock, a file or an undeclared table, and what follows it', async () => {
    const project = tinyProject({
      'outside.csv': 'n\n1\n',
      'models/clock.sql': `${TABLE}select now()::varchar as moment`,
      'models/later.sql': `${TABLE}select * from {{ ref('clock') }}`,
      'models/steady.sql': `${TABLE}select 'now()' as current`,
    })
    await project.build()
    project.write({
      'models/file.sql': `${TABLE}select * from read_csv('${project.projectDir}/outside.csv')`,
      'models/sly.sql': `${TABLE}select * from main.steady`,
    })
    await project.build()
    expect(named(await project.build(), 'built')).toEqual(['main.clock', 'main.file', 'main.later', 'main.sly'])
  })

  test('always runs what draws a sample, or names a file or an undeclared table anywhere in its from', async () => {
    const project = tinyProject({
      'outside.csv': 'n\n1\n',
      'models/one.sql': `${TABLE}select 1 as k`,
      'models/bare_file.sql': `${TABLE}from outside.csv`,
      'models/second_file.sql': `${TABLE}from (select 1 as k) as a, 'outside.csv'`,
      'models/sampled.sql': `${TABLE}from range(100) using sample 5`,
      'models/steady.sql': `${TABLE}select 'a.csv' as a, one from (values (1)) as t(one) where a in ('b', 'a.csv') order by a, one`,
    })
    await project.build()
    project.write({ 'models/second_table.sql': `${TABLE}from range(1), one` })
    await project.build()
    const again = ['main.bare_file', 'main.sampled', 'main.second_file', 'main.second_table']
    expect(named(await project.build(), 'built')).toEqual(again)
  })

  test('follows an edit of on_run_start, or of a var that it uses, but not of its comments', async () => {
    const file = (sum) => ({
      'project.yaml': `name: tiny\non_run_start: "create or replace macro f() as {{ var('n', 1) }} ${sum}"\n`,
    })
    const project = tinyProject({ ...file('+ 1'), 'models/a.sql': `${TABLE}select f() as n` })
    await project.build()
    project.write(file('+ 2'))
    await project.build({ select: ['state:modified'], state: project.dataDir })
    expect(await project.rows('from a')).toEqual([{ n: 3 }])
    project.write(file('+  2 -- two'))
    expect(named(await project.build(), 'built')).toEqual([])
    await project.build({ vars: { n: 10 } })
    expect(await project.rows('from a')).toEqual([{ n: 12 }])
  })

  test('does not report as dropped a relation that another model has taken over', async () => {
    const project = tinyProject({ 'models/a.sql': 'select 1 as n' })
    await project.build()
    project.remove('models/a.sql')
    project.write({ 'models/b.sql': "{{ config(alias='a') }} select 2 as n" })
    expect((await project.build()).dropped).toEqual([])
    expect(await project.rows('from a')).toEqual([{ n: 2 }])
  })

  test('writes a deleted or edited export again', async () => {
    const project = chain()
    await project.build()
    for (const spoil of [
      () => project.remove('data/out'),
      () => project.write({ 'data/out/total.csv': 'total\n0\n' }),
    ]) {
      spoil()
      expect(named(await project.build(), 'built')).toEqual([])
      expect(project.read('data/out/total.csv')).toBe('total\n14\n')
    }
  })

  test('drops the relations of deleted and moved models, and swaps a view for a table', async () => {
    const project = tinyProject({
      'models/x/a.sql': 'select 1 as n',
      'models/x/b.sql': 'select 2 as n',
      'models/x/c.sql': 'select 3 as n',
    })
    await project.build()
    project.remove('models/x')
    project.write({ 'models/y/b.sql': 'select 2 as n', 'models/x/c.sql': `${TABLE}select 3 as n` })
    expect((await project.build()).dropped.sort()).toEqual(['x.a', 'x.b'])
    const relations =
      "select table_schema || '.' || table_name || ' ' || table_type as r from information_schema.tables where table_schema in ('x', 'y') order by r"
    expect(await project.rows(relations)).toEqual([{ r: 'x.c BASE TABLE' }, { r: 'y.b VIEW' }])
  })

  test('runs everything selected under --full-refresh', async () => {
    const project = chain()
    await project.build()
    expect(named(await project.build({ fullRefresh: true, select: ['top'] }), 'built')).toEqual([
      'top.alone',
      'top.total',
    ])
  })
})

describe('a partial build', () => {
  test('builds inputs that were never built, and says so', async () => {
    const result = await chain().build({ select: ['total'] })
    expect(named(result, 'built')).toEqual(['mid.scaled', 'seeds.prices', 'top.total'])
    expect(result.notices[0].detail).toBe('mid.scaled, seeds.prices')
  })

  test('names stale inputs and leaves them, until a later build catches up', async () => {
    const project = chain()
    await project.build()
    project.write({ 'seeds/prices.csv': 'code,price\n007,50\n' })
    const result = await project.build({ select: ['total'] })
    expect(result.stale).toEqual(['seeds.prices', 'mid.scaled'])
    expect(await project.rows('from top.total')).toEqual([{ total: 14 }])
    await project.build({ select: ['+scaled'] })
    expect(named(await project.build(), 'built')).toEqual(['top.total'])
    expect(await project.rows('from top.total')).toEqual([{ total: 100 }])
  })

  test('leaves a test that would compare a fresh relation with a stale one', async () => {
    const project = chain()
    project.write({
      'test/data/agree.sql': "from {{ ref('total') }} where total <> (select sum(price) from {{ ref('scaled') }})",
    })
    await project.build()
    project.write({ 'seeds/prices.csv': 'code,price\n007,50\n' })
    expect((await project.build({ select: ['+scaled'] })).notices.at(-1).detail).toBe('agree')
    expect(named(await project.build(), 'passed')).toContain('agree')
  })

  test('reads a source afresh through a view that is not selected', async () => {
    const project = tinyProject({
      'models/s.yml':
        'sources: [{ name: s, tables: [{ name: notes, meta: { loader: sheet, path: notes.csv }, columns: [{ name: note }] }] }]',
      'models/tidy.sql': "select upper(note) as note from {{ source('s', 'notes') }}",
      'models/kept.sql': `${TABLE}select * from {{ ref('tidy') }}`,
      'data/notes.csv': 'note\nold\n',
    })
    await project.build()
    project.write({ 'data/notes.csv': 'note\nnew\n' })
    expect((await project.build({ select: ['kept'] })).stale).toEqual([])
    expect(await project.rows('from kept')).toEqual([{ note: 'NEW' }])
  })
})
