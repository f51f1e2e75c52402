import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { DuckDBConnection } from '@duckdb/node-api'
import { withLock } from '../../files/with-lock.ts'
import { messageOf, type Problem } from '../../problem.ts'
import { quoteText } from '../sql-text.ts'
import type { PrivateCopy } from '../warehouse/private-copy.ts'
import { type WarehouseState, writeState } from '../warehouse/state.ts'
import { CATALOG, logPath, WAREHOUSE_FILE, warehousePath } from '../warehouse/warehouse-file.ts'
import { disturbed, keepAs, type Move, moveTogether } from './moves.ts'

/** The lock that any program holds while it rewrites a file that people edit. */
const EDIT_LOCK = 'review'

export type Publication =
  | { readonly kind: 'published'; readonly warnings: readonly Problem[] }
  | { readonly kind: 'disturbed'; readonly files: readonly string[] }

interface Publishing {
  readonly dataDir: string
  /** The folder of the private copy. */
  readonly folder: string
  readonly copy: PrivateCopy
  readonly state: Omit<WarehouseState, 'relations'>
  readonly exports: readonly Move[]
}

async function isHeldForWriting(connection: DuckDBConnection, path: string): Promise<boolean> {
  try {
    await connection.run(`attach ${quoteText(path)} as published (type duckdb, read_only); detach published`)
    return false
  } catch (error) {
    return /lock|used by another process|already open/i.test(messageOf(error))
  }
}

/** Keeps a file that is about to be replaced, under a name that says why. */
function keepAside(path: string, why: string): string {
  const kept = `${path}.${why}-${new Date().toISOString().replace(/\D/g, '')}`
  keepAs(path, kept)
  return basename(kept)
}

function keptFiles({ dataDir, copy }: Publishing, held: boolean): Problem[] {
  const path = warehousePath(dataDir)
  if (copy.damage) {
    const { part, cause } = copy.damage
    const damaged = part === 'log' ? logPath(path) : path
    const outcome = part === 'log' ? 'left out' : 'rebuilt from the raw files'
    const hint = `The old file is kept as ${keepAside(damaged, 'damaged')}.`
    return [{ file: basename(damaged), message: `it could not be read, and was ${outcome}`, detail: cause, hint }]
  }
  if (!held) return []
  const message = 'another program has it open for writing, and keeps the old copy'
  const hint = `Connect again to see this build. What it writes until then goes to ${keepAside(path, 'held')}.`
  return [{ file: WAREHOUSE_FILE, message, hint }]
}

/** Closes the private copy and puts it and the exports in place, unless someone has written to them meanwhile. */
export async function publishWarehouse(publishing: Publishing): Promise<Publication> {
  const { dataDir, folder, copy } = publishing
  const path = warehousePath(dataDir)
  const held = await copy.database.use(async (connection) => {
    await writeState(connection, publishing.state)
    await connection.run(`checkpoint ${CATALOG}`)
    return existsSync(path) && isHeldForWriting(connection, path)
  })
  copy.database.close()

  const [file, log] = copy.signature.split(' ')
  // The old log goes first: it is already part of the copy, and DuckDB would replay it into the new file.
  const moves = [
    ...publishing.exports,
    { to: logPath(path), expected: log },
    { from: join(folder, WAREHOUSE_FILE), to: path, expected: file },
  ]
  return withLock(dataDir, EDIT_LOCK, (): Publication => {
    const files = disturbed(moves)
    if (files.length > 0) return { kind: 'disturbed', files }
    const warnings = keptFiles(publishing, held)
    moveTogether(dataDir, moves, folder)
    return { kind: 'published', warnings }
  })
}
