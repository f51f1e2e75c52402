import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { loadCollectors } from '../collect/load-collectors.ts'
import { scanRaw } from '../collect/raw/raw-files.ts'
import { isLitter } from '../collect/read/litter.ts'
import type { Location } from '../engine/project/locate-project.ts'
import { writeAtomically } from '../files/write-atomically.ts'
import { UsageError } from '../problem.ts'
import type { ReceiptFile } from './receipt.ts'

const MARKER = 'larder-sample.json'
const MARKER_CONTENT = { version: 1, note: "This folder holds larder's sample household. Its receipts are synthetic." }

/** The path with its links followed, as far as it exists. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path)
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path))
}

async function foreignReceipt(
  { projectDir, dataDir }: Location,
  files: readonly ReceiptFile[],
): Promise<string | undefined> {
  const collectors = await loadCollectors(projectDir)
  const texts = new Set(files.map(({ text }) => text))
  return scanRaw(dataDir, collectors).find(({ path }) => !texts.has(readFileSync(join(dataDir, path), 'utf8')))?.path
}

/**
 * Marks `dataDir` as the sample's. It refuses any folder in which made-up receipts could mix with real ones:
 * `ownDataDir` and what is inside it, a folder with files but no marker, and a sample that has gained other receipts.
 */
export async function claimFolder(
  location: Location,
  ownDataDir: string,
  files: readonly ReceiptFile[],
): Promise<void> {
  const { dataDir } = location
  const refusal = (message: string, hint = 'Give --data-dir a new or empty folder.'): UsageError =>
    new UsageError({ file: dataDir, message, hint })
  if ((realPath(dataDir) + sep).startsWith(realPath(ownDataDir) + sep)) {
    throw refusal('this folder is for your own receipts, and the sample is kept apart from them')
  }
  if (existsSync(join(dataDir, MARKER))) {
    const foreign = await foreignReceipt(location, files)
    if (foreign === undefined) return
    throw refusal(
      `it holds a file that is not part of this sample: ${foreign}`,
      'Move that file out, or give --data-dir a new or empty folder.',
    )
  }
  const other = existsSync(dataDir)
    ? readdirSync(dataDir)
        .sort()
        .find((name) => !isLitter(name))
    : undefined
  if (other !== undefined) throw refusal(`it holds something other than the sample: ${other}`)
  writeAtomically(join(dataDir, MARKER), `${JSON.stringify(MARKER_CONTENT, null, 2)}\n`)
}
