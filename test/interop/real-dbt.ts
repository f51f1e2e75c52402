import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

export const python = process.env.LARDER_INTEROP_PYTHON

/** Starts dbt, with telemetry and its version check off. Commands run one after another. */
export function startDbt() {
  const child = spawn(python, [fileURLToPath(new URL('dbt-server.py', import.meta.url))], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: { ...process.env, DO_NOT_TRACK: '1', DBT_SEND_ANONYMOUS_USAGE_STATS: 'false', DBT_VERSION_CHECK: 'false' },
  })
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  async function attempt(dir, args, { reuse = false } = {}) {
    child.stdin.write(`${JSON.stringify({ dir, args, reuse })}\n`)
    const { value, done } = await replies.next()
    if (done) throw new Error('dbt stopped')
    const reply = JSON.parse(value)
    if (reply.error) throw new Error(reply.error)
    return reply
  }
  return {
    attempt,
    async run(dir, args, options) {
      const { ok, results } = await attempt(dir, args, options)
      const failed = results.filter(({ status }) => status === 'error' || status === 'fail')
      if (!ok) throw new Error(failed.map(({ id, message }) => `${id}: ${message}`).join('\n'))
      return results
    },
    stop: () => child.stdin.end(),
  }
}
