import { spawn, spawnSync } from 'node:child_process'
import { stripVTControlCharacters } from 'node:util'
import { larderBin } from '../support/cli.ts'

const RELAY = `
import os, pty, sys
command = ['sh', '-c', 'stty rows 40 cols 100 && exec "$@"', 'sh', *sys.argv[1:]]
sys.exit(os.waitstatus_to_exitcode(pty.spawn(command)))`

/** Node cannot open a pseudo-terminal by itself, so Python's standard library does. */
export const hasPty = spawnSync('python3', ['-c', 'import os, pty; os.waitstatus_to_exitcode']).status === 0

/** Runs the real command line in a pseudo-terminal. */
export function larderInPty(args) {
  const child = spawn('python3', ['-c', RELAY, process.execPath, larderBin, ...args])
  const exit = new Promise((resolve) => child.on('close', resolve))
  let unread = ''
  let onOutput = () => {}
  child.stdout.setEncoding('utf8').on('data', (text) => {
    unread += text
    onOutput()
  })
  /** Everything printed since the last call, once `text` is among it. */
  const waitFor = (text) =>
    new Promise((resolve, reject) => {
      onOutput = () => {
        const screen = stripVTControlCharacters(unread)
        if (!screen.includes(text)) return
        unread = ''
        onOutput = () => {}
        resolve(screen)
      }
      onOutput()
      exit.then(() => reject(new Error(`ended without printing "${text}":\n${unread}`)))
    })
  const type = (keys, until = 'q quit') => {
    child.stdin.write(keys)
    return waitFor(until)
  }
  return { waitFor, type, exit, stop: () => child.kill() }
}
