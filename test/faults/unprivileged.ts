import { spawnSync } from 'node:child_process'
import { chmodSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'
import { larderBin } from '../support/cli.ts'
import { tempFolder } from '../support/folders.ts'

/** Root may write anywhere, so a child that must meet a read-only folder runs as nobody. */
export const unprivileged = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {}

/** False on Windows, and where nobody may not read Node or this checkout. */
export const canDropPrivileges =
  process.platform !== 'win32' && spawnSync(process.execPath, ['--check', larderBin], unprivileged).status === 0

export function openToAll(folder) {
  chmodSync(inject('tempRoot'), 0o711)
  for (const path of ['.', ...readdirSync(folder, { recursive: true })]) chmodSync(join(folder, path), 0o777)
  return folder
}

export function runUnprivileged(args, cwd) {
  const env = { ...process.env, XDG_CACHE_HOME: openToAll(tempFolder()) }
  return spawnSync(process.execPath, [larderBin, ...args], { cwd, env, encoding: 'utf8', ...unprivileged })
}
