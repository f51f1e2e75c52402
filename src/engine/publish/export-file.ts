import type { DuckDBConnection } from '@duckdb/node-api'
import { nearestNameHint } from '../../nearest-name.ts'
import { WorkError } from '../../problem.ts'
import type { ExportSpec } from '../graph/export-spec.ts'
import type { ModelNode } from '../graph/nodes.ts'
import { quoteName, quoteRelation, quoteText } from '../sql-text.ts'
import { type ColumnType, describeQuery } from '../warehouse/database.ts'

const NEVER_A_FORMULA =
  /^(BOOLEAN|DATE|TIME.*|UUID|FLOAT|DOUBLE|U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|DECIMAL\(.*\))$/

/** The SQL twin of `guardCell`. The cheap test comes first because nearly every cell fails it. */
function guarded(text: string): string {
  const opensOddly = `ascii(${text}) in (9, 13, 39, 43, 45, 61, 64)`
  const wouldRun = `regexp_matches(${text}, '^''*[=+\\-@\\t\\r]') and not regexp_matches(${text}, '^-\\d+(\\.\\d+)?$')`
  return `case when ${opensOddly} then if(${wouldRun}, '''' || ${text}, ${text}) else nullif(${text}, '') end`
}

/** A decimal without the trailing zeros beyond `places`. */
function trimmed(value: string, scale: number, places: number): string {
  const text = `cast(${value} as varchar)`
  const cut = scale - places
  if (places === 0) return `rtrim(rtrim(${text}, '0'), '.')`
  return `left(${text}, -${cut}) || rtrim(right(${text}, ${cut}), '0')`
}

function cellSql(node: ModelNode, { name, type }: ColumnType, guard: boolean): string {
  const value = `exported.${quoteName(name)}`
  const places = node.columns.find((column) => column.name === name)?.meta.min_decimals
  const scale = Number(/^DECIMAL\(\d+,\s*(\d+)\)$/.exec(type)?.[1] ?? 0)
  if (typeof places === 'number' && places < scale) return trimmed(value, scale, places)
  if (NEVER_A_FORMULA.test(type)) return value
  const text = type === 'VARCHAR' ? value : `cast(${value} as varchar)`
  return guard ? guarded(text) : `nullif(${text}, '')`
}

function checkNamed(node: ModelNode, named: readonly string[], columns: readonly ColumnType[]): void {
  const known = columns.map((column) => column.name)
  const problems = named
    .filter((name) => !known.includes(name))
    .map((name) => ({
      file: node.file,
      message: `its export names '${name}', which is not a column`,
      hint: nearestNameHint(name, known),
    }))
  if (problems.length > 0) throw new WorkError(problems)
}

/** Writes a model's rows to `target`, as CSV or Parquet by the export's path. Without `order_by`, all its columns are the key. */
export async function exportFile(
  connection: DuckDBConnection,
  node: ModelNode,
  spec: ExportSpec,
  target: string,
  guard: boolean,
): Promise<void> {
  const relation = quoteRelation(node.relation)
  const columns = await describeQuery(connection, `from ${relation}`)
  const keys = spec.order_by.map((entry) => ({
    name: entry.replace(/\s+(asc|desc)$/i, ''),
    descending: /\sdesc$/i.test(entry),
  }))
  checkNamed(
    node,
    [...keys.map((key) => key.name), ...spec.exclude, ...(spec.edited ? [spec.edited.key] : [])],
    columns,
  )

  const isParquet = /\.parquet$/i.test(spec.path)
  const cells = columns
    .filter((column) => !spec.exclude.includes(column.name))
    .map((column) =>
      isParquet ? quoteName(column.name) : `${cellSql(node, column, guard)} as ${quoteName(column.name)}`,
    )
  const order = (keys.length > 0 ? keys : columns.map(({ name }) => ({ name, descending: false }))).map(
    ({ name, descending }) => `exported.${quoteName(name)} ${descending ? 'desc' : 'asc'} nulls last`,
  )
  await connection.run(
    `copy (select ${cells.join(', ')} from ${relation} as exported order by ${order.join(', ')})
     to ${quoteText(target)} (${isParquet ? 'format parquet' : "format csv, header, new_line '\\n'"})`,
  )
}
