import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { repoRoot } from './folders.ts'

export const larderBin = join(repoRoot, 'bin/larder.js')

/** Runs the real command line to its end. */
export function larder(args, { cwd, env, input = '' } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [larderBin, ...args], { cwd, env: { ...process.env, ...env } })
    const output = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text
      })
    }
    child.stdin.on('error', () => {}).end(input)
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }))
  })
}
