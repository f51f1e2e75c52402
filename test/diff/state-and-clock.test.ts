import { expect, test } from 'vitest'
import { TABLE } from '../support/tiny-project.ts'
import { everyByte, gitProject } from './git-project.ts'

test('the clock is the same on both sides, and values left to chance are left out', async () => {
  const stamped = (n) =>
    `select range as id, ${n} as n, now() as a, current_timestamp as b, localtime as c, '{{ run_started_at }}' as d,
     '{{ invocation_id }}' as e, uuid() as chance from range(3)`
  const project = gitProject({
    'models/stamped.sql': `{{ config(meta={'key': 'id'}) }}${stamped('1')}`,
    'models/copied.sql': `${TABLE}select a as since, chance::varchar as token from {{ ref('stamped') }}`,
  })
  project.write({ 'models/stamped.sql': `{{ config(meta={'key': 'id'}) }}${stamped('if(range = 0, 2, 1)')}` })
  const result = await project.diff()
  expect(result.model('stamped').rows).toMatchObject({
    changed: 1,
    values: [{ column: 'n' }],
    unrepeatable: ['chance'],
  })
  expect(result.model('copied')).toMatchObject({ status: 'equal', rows: { unrepeatable: ['token'] } })
})

test('an incremental model gives the same diff whichever side filled the warehouse', async () => {
  const log = (settings) => `{{ config(materialized='incremental'${settings}) }} from {{ ref('events') }}
    {% if is_incremental() %} where id > (select max(id) from {{ this }}) {% endif %}`
  const project = gitProject({
    'models/events.sql': 'select range as id, 1 as n from range(3)',
    'models/log.sql': log(", unique_key='id'"),
    'models/kept.sql': log(", unique_key='id', full_refresh=false"),
  })
  await project.build()
  project.write({ 'models/events.sql': 'select range as id, 2 as n from range(4)' })
  const overBase = await project.diff()
  expect(overBase.model('log').rows).toMatchObject({ key: ['id'], changed: 3, added: 1 })
  expect(overBase.model('kept').rows).toMatchObject({ changed: 0, added: 1 })
  await project.build()
  expect((await project.diff()).model('log')).toEqual(overBase.model('log'))
})

test('a snapshot starts from its history on both sides, which stays as it is', async () => {
  const project = gitProject({
    'seeds/raw.csv': 'id,n\n1,1\n2,2\n',
    'models/current.sql': "select id, n from {{ ref('raw') }}",
    'snapshots/past.sql': `{% snapshot past %}{{ config(unique_key='id', strategy='check', check_cols='all') }}
      from {{ ref('current') }}{% endsnapshot %}`,
    'models/versions.sql': "select id, dbt_valid_from as since from {{ ref('past') }}",
  })
  project.write({ 'models/current.sql': "select id, n + 0 as n from {{ ref('raw') }}" })
  expect((await project.diff()).statuses).toEqual({ current: 'equal', 'snapshots.past': 'equal', versions: 'equal' })

  await project.build()
  project.write({ 'models/current.sql': "select id, if(id = 2, 7, n) as n from {{ ref('raw') }}" })
  const before = everyByte(project.projectDir)
  expect((await project.diff()).model('past').rows).toMatchObject({
    key: ['id', 'dbt_valid_from'],
    unrepeatable: [],
    added: 1,
    values: [{ column: 'dbt_valid_to', changed: 1 }],
  })
  expect(everyByte(project.projectDir)).toEqual(before)
})
