import { existsSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { inject } from 'vitest'

export const repoRoot = fileURLToPath(new URL('../..', import.meta.url))

/** Real receipts and measuring sets that cannot be committed. Tests that read them skip where they are absent. */
export const sharedDir = resolve(repoRoot, '../shared')
export const hasShared = existsSync(join(sharedDir, 'receipts'))

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
  return folder
}

/** A new folder holding `files`, removed when the test run ends. */
export function tempFolder(files = {}) {
  return writeFiles(realpathSync(mkdtempSync(join(inject('tempRoot'), 'case-'))), files)
}
