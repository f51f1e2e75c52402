import { existsSync } from 'node:fs'
import { tmpdir } from 'node:os'
import type { DuckDBConnection } from '@duckdb/node-api'
import { WorkError } from '../../problem.ts'
import { Database } from './database.ts'
import { openPrivateCopy } from './private-copy.ts'
import { removeScratch, scratchFolder } from './scratch-folder.ts'
import { warehousePath } from './warehouse-file.ts'

export function hasWarehouse(dataDir: string): boolean {
  return existsSync(warehousePath(dataDir))
}

/** A writer's lock keeps even readers out of the file, but not out of a copy. */
async function openCopyForReading(dataDir: string, folder: string): Promise<Database> {
  const { database, damage } = await openPrivateCopy(dataDir, folder)
  try {
    if (damage?.part === 'file') {
      const hint = "Run 'larder build' to rebuild it from the raw files."
      throw new WorkError({ file: warehousePath(dataDir), message: `it is damaged: ${damage.cause}`, hint })
    }
  } finally {
    database.close()
  }
  return Database.open(warehousePath(folder), { readOnly: true, spillDir: folder })
}

export interface Reading {
  readonly connection: DuckDBConnection
  close(): void
}

/** Opens the published warehouse, read-only. */
export async function openForReading(dataDir: string): Promise<Reading> {
  const path = warehousePath(dataDir)
  if (!hasWarehouse(dataDir)) {
    throw new WorkError({ file: path, message: 'there is no warehouse yet', hint: "Run 'larder build' first." })
  }
  const folder = scratchFolder(tmpdir())
  try {
    const database = await Database.open(path, { readOnly: true, spillDir: folder }).catch(() =>
      openCopyForReading(dataDir, folder),
    )
    const close = (): void => {
      database.close()
      removeScratch(folder)
    }
    return { connection: await database.use(async (connection) => connection), close }
  } catch (error) {
    removeScratch(folder)
    throw error
  }
}

/** Runs `work` on the published warehouse, read-only, and lets go of the file when it ends. */
export async function readWarehouse<T>(
  dataDir: string,
  work: (connection: DuckDBConnection) => Promise<T>,
): Promise<T> {
  const { connection, close } = await openForReading(dataDir)
  try {
    return await work(connection)
  } finally {
    close()
  }
}
