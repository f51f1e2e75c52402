import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import type { z } from 'zod'
import { WorkError } from '../../../problem.ts'
import { valueAt } from '../../json-object.ts'

const VERSION = 1

export function historyFolder(dataDir: string, source = ''): string {
  return join(dataDir, 'history', 'fetch', source)
}

/** The sources that have ever been fetched into this data root. */
export function fetchedSources(dataDir: string): string[] {
  const folder = historyFolder(dataDir)
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []
  return entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort()
}

/** Adds one JSON line. A line that a killed process left torn is closed first, so that it spoils no other. */
export function appendLine(path: string, record: object): void {
  mkdirSync(dirname(path), { recursive: true })
  const descriptor = openSync(path, 'a+')
  try {
    const { size } = fstatSync(descriptor)
    const last = Buffer.from('\n')
    if (size > 0) readSync(descriptor, last, 0, 1, size - 1)
    appendFileSync(
      descriptor,
      `${last.toString() === '\n' ? '' : '\n'}${JSON.stringify({ version: VERSION, ...record })}\n`,
    )
  } finally {
    closeSync(descriptor)
  }
}

/** The whole lines of a log. A damaged one is passed over, which at worst has something fetched twice. */
export function readLines<T>(path: string, shape: z.ZodType<T>): T[] {
  if (!existsSync(path)) return []
  return readFileSync(path, 'utf8')
    .split('\n')
    .flatMap((line, at) => {
      let record: unknown
      try {
        record = JSON.parse(line.trim())
      } catch {
        return []
      }
      if (Number(valueAt(record, 'version')) > VERSION) {
        throw new WorkError({ file: path, line: at + 1, message: 'a newer larder wrote this', hint: 'Update larder.' })
      }
      const { success, data } = shape.safeParse(record)
      return success ? [data] : []
    })
}
