// The little of DuckDB's storage format that its SQL does not reach, least of all in a file that is locked.
import { randomFillSync } from 'node:crypto'
import { closeSync, existsSync, openSync, readSync, writeFileSync } from 'node:fs'

const HEADER_BYTES = 4096
const DATABASE_ID_AT = 124
const CHECKPOINT_COUNTS_AT = [HEADER_BYTES + 8, 2 * HEADER_BYTES + 8]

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

/** DuckDB's checksum of a header, which its first eight bytes hold. */
function checksumOf(header: Buffer): bigint {
  let sum = 5381n
  for (let at = 8; at < header.length; at += 8) sum ^= header.readBigUInt64LE(at) * 0xbf58476d1ce4e5b9n
  return BigInt.asUintN(64, sum)
}

/**
 * Gives a closed database a new id, so that DuckDB refuses to replay into it the log of the file it was copied from.
 * A header that is not as expected is left alone, and the answer is false.
 */
export function renewDatabaseId(database: string): boolean {
  const header = bytesAt(database, 0, HEADER_BYTES)
  if (checksumOf(header) !== header.readBigUInt64LE()) return false
  randomFillSync(header, DATABASE_ID_AT, 16)
  header.writeBigUInt64LE(checksumOf(header))
  writeFileSync(database, header, { flag: 'r+', flush: true })
  return true
}
