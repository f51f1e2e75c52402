const WHOLE = /^(0|-?[1-9]\d*)$/
const DAY = /^\d{4}-\d{2}-\d{2}/

function isRealDay(text: string): boolean {
  const day = DAY.exec(text)?.[0]
  const time = Date.parse(`${day}T00:00:00Z`)
  return !Number.isNaN(time) && new Date(time).toISOString().slice(0, 10) === day
}

/** In order of preference. A leading zero or plus sign marks a code, and so does a number too long to hold. */
const TYPES: readonly (readonly [type: string, fits: (text: string) => boolean])[] = [
  ['integer', (text) => WHOLE.test(text) && Math.abs(Number(text)) < 2 ** 31],
  ['bigint', (text) => WHOLE.test(text) && text.length <= 18],
  ['double', (text) => /^-?((0|[1-9]\d{0,14})(\.\d+)?|\.\d+)$/.test(text)],
  ['boolean', (text) => /^(true|false)$/i.test(text)],
  ['date', (text) => text.length === 10 && isRealDay(text)],
  [
    'timestamp',
    (text) => isRealDay(text) && /^([ T]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?Z?)?$/.test(text.slice(10)),
  ],
]

/** The type of a seed column that declares none. */
export function inferredType(cells: readonly string[]): string {
  const filled = cells.map((cell) => cell.trim()).filter(Boolean)
  return (filled.length > 0 ? TYPES.find(([, fits]) => filled.every(fits))?.[0] : undefined) ?? 'varchar'
}
