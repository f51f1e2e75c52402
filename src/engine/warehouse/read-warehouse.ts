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

/** Runs `work` on the published warehouse, read-only, and lets go of the file when it ends. */
export async function readWarehouse<T>(
  dataDir: string,
  work: (connection: DuckDBConnection) => Promise<T>,
): Promise<T> {
  const path = warehousePath(dataDir)
  if (!hasWarehouse(dataDir)) {
    throw new WorkError({ file: path, message: 'there is no warehouse yet', hint: "Run 'larder build' first." })
  }
  const folder = scratchFolder(tmpdir())
  let database: Database | undefined
  try {
    database = await Database.open(path, { readOnly: true, spillDir: folder }).catch(() =>
      openCopyForReading(dataDir, folder),
    )
    return await database.use(work)
  } finally {
    database?.close()
    removeScratch(folder)
  }
}
