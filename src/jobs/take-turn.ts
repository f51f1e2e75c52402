import { withLock } from '../files/with-lock.ts'
import { pause } from './pause.ts'

interface Waiting {
  readonly signal: AbortSignal
  /** Called each time the lock is found taken. It may throw, to give up. */
  onTaken(pid: number, times: number): void
}

const TAKEN = new Error('the lock is taken')

/** As `withLock`, but the wait can be given up. It resolves to undefined if `signal` aborts before the turn comes. */
export async function takeTurn<T>(
  dataDir: string,
  name: string,
  { signal, onTaken }: Waiting,
  work: () => Promise<T>,
): Promise<T | undefined> {
  for (let times = 1; !signal.aborted; times++) {
    try {
      return await withLock(dataDir, name, work, (pid) => {
        onTaken(pid, times)
        throw TAKEN
      })
    } catch (error) {
      if (error !== TAKEN) throw error
    }
    await pause(50 + Math.random() * 200, signal)
  }
  return undefined
}
