import { readFileSync } from 'node:fs'
import { decodeText } from './decode-text.ts'

/** A typed file (SQL, YAML, .env) as text with LF line ends, however it was saved. */
export function readText(path: string): string {
  return decodeText(readFileSync(path))
    .replace(/\r+\n|\r/g, '\n')
    .replace(/\cZ$/, '')
}
