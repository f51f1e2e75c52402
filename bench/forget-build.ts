import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'

/** Leaves only the raw files and the decisions in a data root, so that its next build starts from nothing. */
export function forgetBuild(dataDir: string): void {
  const remove = (...path: string[]): void => rmSync(join(dataDir, ...path), { recursive: true, force: true })
  for (const entry of readdirSync(dataDir, { withFileTypes: true })) {
    if (entry.name === 'review') remove('review', 'review_queue.csv')
    else if (!entry.isDirectory()) entry.name.startsWith('warehouse') && remove(entry.name)
    else for (const name of readdirSync(join(dataDir, entry.name))) name !== 'raw' && remove(entry.name, name)
  }
}
