// Makes sure that redis-server is on the path, from Debian's package where this user may install it.
import { spawnSync } from 'node:child_process'

const hasRedis = () => spawnSync('redis-server', ['--version']).status === 0

/** @param {string[]} args */
const apt = (...args) =>
  spawnSync('apt-get', args, { stdio: ['ignore', 2, 2], env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } })

if (!hasRedis() && process.getuid?.() === 0) {
  apt('update')
  apt('install', '--yes', '--no-install-recommends', 'redis-server')
}
if (!hasRedis()) {
  console.error("This test needs redis-server on the path. On Debian, run 'sudo apt-get install redis-server'.")
  process.exit(2)
}
