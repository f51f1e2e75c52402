import { printable, textTable } from '../../../text-table.ts'
import type { DiffResult, ModelDiff } from '../diff-result.ts'
import { sampleTables, valueText } from './sample-tables.ts'
import { exportLines, factsOf, headline, listed, remarks } from './wording.ts'

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === '' ? '' : `  ${line}`))
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [title, ...indented(lines)] : []
}

function modelSection(model: ModelDiff): string[] {
  const facts = factsOf(model, printable).map(([label, text]) => label.padEnd(9) + text)
  const samples = sampleTables(model).flatMap(({ title, columns, rows }) => {
    const cells = rows.map((row) => row.map((value) => (value === undefined ? '' : valueText(value))))
    return ['', ...section(`${title}:`, textTable(columns, cells).split('\n'))]
  })
  return section(printable(`${model.name} (${model.file})`), [...facts, ...samples])
}

/** The result for a terminal, where the verdict comes last. Errors are left for stderr. */
export function textReport(result: DiffResult): string {
  const { base, models } = result
  const line = (label: string, status: ModelDiff['status']): string[] => {
    const names = models.flatMap((model) => (model.status === status ? [model.name] : []))
    return names.length > 0 ? [`${label}: ${listed(names, printable)}`] : []
  }
  return [
    ...models.filter(({ status }) => !['equal', 'skipped', 'uncompared'].includes(status)).map(modelSection),
    line('Reached, with equal rows', 'equal'),
    line('Not built, because an input fails', 'skipped'),
    line('Not compared, because the base does not build them', 'uncompared'),
    section('Exports:', exportLines(result, false, printable)),
    section('Broken CSV contracts:', exportLines(result, true, printable)),
    [...remarks(result, printable), `Against ${printable(base.ref)} (${base.commit.slice(0, 7)}): ${headline(result)}`],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
}
