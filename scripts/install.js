// Installs the locked dependencies, unless node_modules already holds exactly those.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const wanted = readFileSync(join(root, 'package-lock.json'), 'utf8')
const receipt = join(root, 'node_modules', '.installed-lock.json')

if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== wanted) {
  const npm = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  })
  if (npm.status !== 0) process.exit(npm.status ?? 1)
  writeFileSync(receipt, wanted)
}
