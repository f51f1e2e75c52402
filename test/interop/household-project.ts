/** A synthetic project with what eject must translate: a name dbt refuses, a file source, codes, and a snapshot. */
export const HOUSEHOLD_PROJECT = {
  'project.yaml': 'name: our home\nvars: { answer: no }\nlayers: { core: { materialized: table } }',
  'tills.csv': 'id,total\n1,2.5\n2,4\n',
  'seeds/codes.csv': Buffer.from('code;label\r\n007;café\r\n', 'latin1'),
  'models/sources.yml': 'sources: [{ name: shop, tables: [{ name: tills, meta: { external_location: tills.csv } }] }]',
  'models/core/totals.sql': `select *, '{{ var('answer') }}' as answer from {{ source('shop', 'tills') }}, {{ ref('codes') }}`,
  'snapshots/till_history.sql': `{% snapshot till_history %}{{ config(strategy='check', check_cols='all', unique_key='id') }}
    select * from {{ source('shop', 'tills') }} {% endsnapshot %}`,
}
