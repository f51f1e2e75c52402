import { join } from 'node:path'

/** What DuckDB calls the warehouse, whether a notebook opens the file or larder attaches it. */
export const CATALOG = 'warehouse'

export const WAREHOUSE_FILE = `${CATALOG}.duckdb`

export function warehousePath(folder: string): string {
  return join(folder, WAREHOUSE_FILE)
}

/** The write-ahead log that a writer leaves beside a database until it checkpoints. */
export function logPath(database: string): string {
  return `${database}.wal`
}
