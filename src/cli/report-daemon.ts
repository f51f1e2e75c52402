import type { DaemonEvent } from '../jobs/daemon/trigger.ts'
import { summaryOf } from '../jobs/history/read-runs.ts'
import { localTime, runLine } from '../jobs/history/runs-text.ts'
import { plural } from '../plural.ts'
import { printable } from '../text-table.ts'
import { print, printProblem } from './output.ts'

function linesOf(event: Exclude<DaemonEvent, { kind: 'problem' }>): string[] {
  if (event.kind === 'ran') return [`${event.run.trigger}: ${runLine(event.run)}`]
  if (event.kind === 'started') {
    return event.triggers.map(({ name, job, description }) => `${name} runs job ${job}: ${description}`)
  }
  return event.files.map(
    ({ file, source, receipts }) =>
      `${event.trigger}: imported ${file} (${source}, ${plural(receipts, 'receipt record')})`,
  )
}

/** A log line for each event; with `json`, an object on one line. */
export function reportDaemon(event: DaemonEvent, json: boolean): void {
  if (event.kind === 'problem') {
    printProblem(event.level, event.problem)
    return
  }
  if (event.kind === 'ran') {
    for (const problem of event.run.warnings) printProblem('warning', problem)
    for (const problem of event.run.errors) printProblem('error', problem)
  }
  if (json) {
    const { kind, ...facts } = event.kind === 'ran' ? { ...event, run: summaryOf(event.run) } : event
    print(JSON.stringify({ event: kind, at: new Date().toISOString(), ...facts }))
  } else for (const line of linesOf(event)) print(`${localTime(Date.now())} ${printable(line)}`)
}
