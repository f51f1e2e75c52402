// Two facts from DuckDB's storage format, which DuckDB does not give for a file that another program has locked.
import { closeSync, existsSync, openSync, readSync } from 'node:fs'

const DATABASE_ID_AT = 124
const CHECKPOINT_COUNTS_AT = [4096 + 8, 8192 + 8]

/** In a log's header, the tag and length before the id, whose bytes follow as variable-length integers. */
const LOG_ID_FIELD = Buffer.from([0x66, 0x00, 0x10])
const LOG_ID_FIELD_AT = 6

function bytesAt(path: string, at: number, length: number): Buffer {
  const bytes = Buffer.alloc(length)
  if (!existsSync(path)) return bytes
  const descriptor = openSync(path, 'r')
  try {
    readSync(descriptor, bytes, 0, length, at)
  } finally {
    closeSync(descriptor)
  }
  return bytes
}

export function checkpointsOf(database: string): number {
  return Math.max(...CHECKPOINT_COUNTS_AT.map((at) => Number(bytesAt(database, at, 8).readBigUInt64LE())))
}

/** False only when the log names another database. That of a file in an older format names none. */
export function mayOwnLog(database: string, log: string): boolean {
  const header = bytesAt(log, LOG_ID_FIELD_AT, 64)
  if (header.indexOf(LOG_ID_FIELD) !== 0) return true
  const id = [...bytesAt(database, DATABASE_ID_AT, 16)].flatMap((byte) => (byte < 0x80 ? [byte] : [byte, 1]))
  return header.includes(Buffer.from([...LOG_ID_FIELD, ...id]))
}
