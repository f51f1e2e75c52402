// Loaded with `node --import`. It counts the calls that change files below FAULT_ROOT, and at call FAULT_AT either
// kills the process or, from then on, answers as a full disk does. A write that is hit gets half of its bytes out.
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'

const { FAULT_ROOT, FAULT_AT, FAULT_KIND, FAULT_LOG } = process.env
const WRITES = ['writeFileSync', 'appendFileSync']
const NEED_SPACE = [...WRITES, 'copyFileSync', 'mkdtempSync']
const calls = []
let isNested = false

for (const name of [...NEED_SPACE, 'renameSync', 'linkSync', 'rmSync']) {
  const real = fs[name]
  fs[name] = (...args) => {
    const path = args.slice(0, WRITES.includes(name) ? 1 : 2).findLast((arg) => String(arg).startsWith(FAULT_ROOT))
    if (isNested || path === undefined) return real(...args)
    calls.push(`${name} ${path.slice(FAULT_ROOT.length + 1)}`)
    isNested = true
    try {
      const isHit = calls.length >= Number(FAULT_AT) && (FAULT_KIND === 'kill' || NEED_SPACE.includes(name))
      if (!isHit) return real(...args)
      if (WRITES.includes(name)) real(args[0], args[1].slice(0, args[1].length / 2), args[2])
      if (FAULT_KIND === 'kill') process.kill(process.pid, 'SIGKILL')
      throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', path })
    } finally {
      isNested = false
    }
  }
}
syncBuiltinESMExports()
if (FAULT_LOG) process.on('exit', () => fs.writeFileSync(FAULT_LOG, JSON.stringify(calls)))
