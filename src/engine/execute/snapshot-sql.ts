import type { ModelConfig } from '../project/node-config.ts'

export interface SnapshotTables {
  readonly history: string
  readonly incoming: string
}

export interface SnapshotRun {
  readonly config: ModelConfig
  /** The moment of this run, as a SQL literal. */
  readonly now: string
}

function deletesOf({ hard_deletes, invalidate_hard_deletes }: ModelConfig): NonNullable<ModelConfig['hard_deletes']> {
  return hard_deletes ?? (invalidate_hard_deletes ? 'invalidate' : 'ignore')
}

export function marksDeletes(config: ModelConfig): boolean {
  return deletesOf(config) === 'new_record'
}

/** dbt's version id, so that history made by either tool has the same ids. */
function versionId(parts: readonly string[]): string {
  return `md5(${parts.map((part) => `coalesce(cast(${part} as varchar), '')`).join(" || '|' || ")})`
}

/** The incoming rows, each as the newest version of its key. */
export function versionsSql({ config, now }: SnapshotRun, incoming: string): string {
  const moment = config.updated_at ?? now
  return `select *, ${versionId([...(config.unique_key ?? []), moment])} as dbt_scd_id, ${moment} as dbt_updated_at,
    ${moment} as dbt_valid_from, cast_to_type(null, ${moment}) as dbt_valid_to
    ${marksDeletes(config) ? ", 'False' as dbt_is_deleted" : ''} from ${incoming}`
}

/** The whole history after this run. `compared` are the columns whose change makes a new version, or 'new' when one is. */
export function historySql(
  run: SnapshotRun,
  { history, incoming }: SnapshotTables,
  compared: readonly string[] | 'new',
): string {
  const { config } = run
  const key = `row(${config.unique_key?.join(', ')}) as snapshot_key`
  const differs =
    config.strategy === 'timestamp'
      ? 'held.dbt_valid_from < incoming.dbt_valid_from'
      : compared === 'new'
        ? 'true'
        : compared.map((name) => `held.${name} is distinct from incoming.${name}`).join(' or ')
  const wasDeleted = marksDeletes(config) ? "coalesce(held.dbt_is_deleted = 'True', false)" : 'false'
  const now = `cast_to_type(${run.now}, dbt_valid_from)`
  return `
    with incoming as (select *, ${key} from (${versionsSql(run, incoming)})),
    history as (select *, ${key} from ${history}),
    held as (from history where dbt_valid_to is null),
    opened as (
      select incoming.* from incoming left join held using (snapshot_key)
      where held.dbt_scd_id is null or ${wasDeleted} or ${differs}
    ),
    gone as (from held anti join incoming using (snapshot_key) where ${deletesOf(config) !== 'ignore'} and not ${wasDeleted}),
    closings as (
      select snapshot_key, dbt_valid_from as closed_at from opened union all select snapshot_key, ${now} from gone
    )
    select history.* exclude (snapshot_key) replace (coalesce(dbt_valid_to, closed_at) as dbt_valid_to)
    from history left join closings using (snapshot_key)
    union all by name select * exclude (snapshot_key) from opened
    ${
      marksDeletes(config)
        ? `union all by name select * exclude (snapshot_key) replace (
            ${versionId(['dbt_scd_id', run.now])} as dbt_scd_id, ${now} as dbt_updated_at, ${now} as dbt_valid_from, 'True' as dbt_is_deleted
          ) from gone`
        : ''
    }`
}
