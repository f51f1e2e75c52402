import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { importFiles } from '../collect/import-files.ts'
import type { Location } from '../engine/project/locate-project.ts'
import { writeAtomically } from '../files/write-atomically.ts'
import { WorkError } from '../problem.ts'
import { claimFolder } from './claim-folder.ts'
import { sampleHousehold } from './sample-household.ts'

/**
 * Imports the sample household into `dataDir`, ready for a build. What is there already stays, review decisions too.
 * `ownDataDir` is where the person keeps real receipts, and is refused.
 */
export async function writeSample(location: Location, ownDataDir: string): Promise<void> {
  const { receiptFiles, reviewFiles } = sampleHousehold()
  await claimFolder(location, ownDataDir, receiptFiles)
  for (const [name, text] of Object.entries(reviewFiles)) {
    const path = join(location.dataDir, name)
    if (!existsSync(path)) writeAtomically(path, text)
  }
  const downloads = mkdtempSync(join(tmpdir(), 'larder-sample-'))
  try {
    for (const { name, text } of receiptFiles) writeFileSync(join(downloads, name), text)
    const { ok, errors } = await importFiles({ ...location, paths: [downloads] })
    if (!ok) throw new WorkError(errors)
  } finally {
    rmSync(downloads, { recursive: true, force: true })
  }
}
