import { spawn } from 'node:child_process'
import { delimiter, join } from 'node:path'
import { larderBin } from '../support/cli.ts'
import { repoRoot, tempFolder } from '../support/folders.ts'
import { python } from './real-dbt.ts'

const here = join(repoRoot, 'test', 'interop')

/** A Dagster home with telemetry off, and an environment that has none of the caller's credentials or brokers. */
export function dagsterEnv(files = {}) {
  const home = tempFolder({ 'dagster.yaml': 'telemetry:\n  enabled: false\n', ...files })
  const kept = Object.entries(process.env).filter(([name]) => /^(PATH|HOME|LANG|SYSTEMROOT|TE?MP(DIR)?)$/i.test(name))
  return {
    ...Object.fromEntries(kept),
    DAGSTER_HOME: home,
    DAGSTER_DISABLE_TELEMETRY: '1',
    PYTHONPATH: [join(repoRoot, 'integrations', 'dagster'), here, home].join(delimiter),
    LARDER_COMMAND: JSON.stringify([process.execPath, larderBin]),
  }
}

/** Starts Python in the Dagster home. `ended` gives its exit code and what it printed. */
export function startPython(env, args) {
  return start(python, args, { env, cwd: env.DAGSTER_HOME })
}

export function start(command, args, options) {
  const child = spawn(command, args, options)
  const printed = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text
    })
  }
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...printed }))
  })
  return { child, printed, ended }
}
