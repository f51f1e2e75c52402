import { mailBytes } from './read-mail.ts'

/** The line that opens a message, with the header that must follow it. Prose can start with "From " too. */
const SEPARATOR = /^From (?:\S+ .*\d\d:\d\d.*|\S*) *\r*\n(?=[!-9;-~]+:)/

function separatorLength(bytes: Buffer, at: number): number {
  return SEPARATOR.exec(bytes.toString('latin1', at, at + 1024))?.[0].length ?? 0
}

export function looksLikeMbox(bytes: Buffer): boolean {
  return separatorLength(mailBytes(bytes.subarray(0, 4096)), 0) > 0
}

/** Undoes what a mailbox adds to a message: the blank line after it, and the ">" before a "From " in it. */
function unwrap(message: Buffer): Buffer {
  const blank = /\n(\r?\n)$/.exec(message.toString('latin1', Math.max(0, message.length - 3)))?.[1] ?? ''
  const bytes = message.subarray(0, message.length - blank.length)
  if (!bytes.includes('>From ')) return bytes
  return Buffer.from(bytes.toString('latin1').replace(/^>(>*From )/gm, '$1'), 'latin1')
}

/** The bytes of each message, as its own .eml file would hold them. */
export function* splitMbox(mbox: Buffer): Generator<Buffer> {
  const bytes = mailBytes(mbox)
  let start = separatorLength(bytes, 0)
  for (let at = bytes.indexOf('\nFrom ', start); at !== -1; at = bytes.indexOf('\nFrom ', at + 1)) {
    const length = separatorLength(bytes, at + 1)
    if (length === 0) continue
    yield unwrap(bytes.subarray(start, at + 1))
    start = at + 1 + length
  }
  yield unwrap(bytes.subarray(start))
}
