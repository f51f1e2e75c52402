import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export default function setup(project) {
  const tempRoot = mkdtempSync(join(tmpdir(), 'larder-test-'))
  project.provide('tempRoot', tempRoot)
  return () => rmSync(tempRoot, { recursive: true, force: true })
}
