import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { start } from './dagster-env.ts'

/** Standard input closes when the test ends or dies, and the watcher then ends its own process group. */
const WITH_WATCHER = 'exec 3<&0; (cat <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@"'
const PATIENCE_MS = 900_000

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

export async function until(what, find) {
  for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await sleep(100)) {
    const found = find()
    if (found) return found
  }
  throw new Error(`gave up waiting for ${what}`)
}

export function groupOf(pid) {
  return Number(spawnSync('ps', ['-o', 'pgid=', '-p', String(pid)]).stdout)
}

/** Processes that each lead a group of their own, so that one can be killed with all that it started. */
export function cluster(env) {
  const members = []
  const kill = async ({ child, ended }) => {
    child.stdin.destroy()
    await ended
  }
  const run = (...command) => {
    const member = start('sh', ['-c', WITH_WATCHER, 'sh', ...command], { env, cwd: env.DAGSTER_HOME, detached: true })
    members.push(member)
    return member
  }
  return {
    run,
    kill,
    async serve(ready, ...command) {
      const member = run(...command)
      await until(command.join(' '), () => {
        const printed = member.printed.stdout + member.printed.stderr
        if (member.child.exitCode !== null) throw new Error(`${command.join(' ')} stopped:\n${printed}`)
        return ready.test(printed)
      })
      return member
    },
    stop: () => Promise.all(members.map(kill)),
    /** What is still running in any of the groups. */
    survivors: () =>
      String(spawnSync('ps', ['-A', '-o', 'pgid=,stat=,args=']).stdout)
        .split('\n')
        .filter((line) => members.some(({ child }) => new RegExp(`^ *${child.pid} +[^Z ]`).test(line))),
  }
}
