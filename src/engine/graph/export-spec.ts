import { posix, win32 } from 'node:path'
import * as z from 'zod'
import { closed, oneOrMany } from '../project/validate.ts'

function isOwnPath(path: string): boolean {
  const steps = posix.normalize(path).toLowerCase().split('/')
  return (
    !win32.isAbsolute(path) &&
    !path.includes('\\') &&
    steps[0] !== '..' &&
    steps[0] !== 'target' &&
    steps[0] !== 'history' &&
    !steps.includes('raw')
  )
}

const exportFields = closed({
  path: z
    .string()
    .regex(/\.(csv|parquet)$/i, 'expected a path that ends in .csv or .parquet')
    .refine(
      isOwnPath,
      'expected a path inside the data root, with forward slashes, and outside raw/, history/ and target/',
    )
    .transform((path) => posix.normalize(path)),
  order_by: oneOrMany.default([]),
  exclude: oneOrMany.default([]),
  edited: closed({ key: z.string() }).optional(),
}).refine(({ path, edited }) => !edited || /\.csv$/i.test(path), 'only a CSV file can be edited')

/** A model's `meta.export`: a path alone, or the path with its settings. */
export const exportSpec = z.preprocess((value) => (typeof value === 'string' ? { path: value } : value), exportFields)

export type ExportSpec = z.infer<typeof exportSpec>
