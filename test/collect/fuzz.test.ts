import { DuckDBInstance } from '@duckdb/node-api'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  costcoReceipt,
  costcoReply,
  findingsIn,
  giantOrder,
  giantText,
  json,
  mbox,
  receiptHtml,
  receiptMail,
  zip,
} from './samples.ts'

const costco = json(costcoReply(costcoReceipt()))
const samples = [
  costco,
  Buffer.from(`\ufeff${costco}`, 'utf16le'),
  costco.replace('È', String.raw`\ud83c\udf4e\u00c8\\`),
  json(giantOrder),
  giantText('02') + giantText('03'),
  receiptHtml(),
  receiptMail(),
  mbox(receiptMail(), receiptMail()),
  zip({ a: costco, b: receiptMail() }),
  zip({ a: zip({ b: giantText() }) }, { level: 0 }),
].map((sample) => Buffer.from(sample))

const place = fc.noBias(fc.nat())
const damaged = fc
  .record({
    sample: fc.constantFrom(...samples),
    flips: fc.array(fc.tuple(place, fc.noBias(fc.nat(255))), { maxLength: 3 }),
    cut: fc.option(place, { freq: 2 }),
  })
  .map(({ sample, flips, cut }) => {
    const bytes = Buffer.from(sample)
    for (const [at, byte] of flips) bytes[at % bytes.length] = byte
    return cut === null ? bytes : bytes.subarray(0, cut % bytes.length)
  })

const KEYS =
  'data receipts receiptsWithCounts summaries details errors itemArray records items orderId context statusMessage message status toString'
const { value: misshapen } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, 0, 401, '', 'x', true),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...KEYS.split(' ')), tie('value'), { maxKeys: 4 }),
  ),
}))

/** How a refusal that was meant begins. An exception that slipped through reads otherwise. */
const MEANT = /^(it |its |the zip |the Giant |a Giant |more text )/

test('a damaged or misshapen file is accepted as JSON that DuckDB reads, or refused with a cause', async () => {
  const payloads = new Set()
  let refusals = 0
  const check = async (content) => {
    const findings = await findingsIn(content)
    expect(findings).not.toEqual([])
    for (const finding of findings) {
      for (const payload of finding.payloads ?? []) payloads.add(payload)
      if (finding.kind !== 'refused') continue
      expect(finding.problem.message).toMatch(MEANT)
      refusals++
    }
  }
  await fc.assert(fc.asyncProperty(damaged, check), { seed: 20_250_302, numRuns: 2500 })
  await fc.assert(fc.asyncProperty(misshapen.map(json), check), { seed: 20_250_303, numRuns: 2500 })
  expect(Math.min(payloads.size, refusals)).toBeGreaterThan(200)

  const connection = await (await DuckDBInstance.create()).connect()
  await connection.run('create table bodies (body varchar)')
  const appender = await connection.createAppender('bodies')
  for (const payload of payloads) {
    appender.appendVarchar(payload)
    appender.endRow()
  }
  appender.closeSync()
  expect((await connection.runAndReadAll('from bodies where not json_valid(body)')).getRows()).toEqual([])
})

test('no shortened JSON file or zip is accepted', async () => {
  for (const sample of [Buffer.from(costco), zip({ a: giantText() })]) {
    for (let end = 0; end < sample.length; end++) {
      expect(await findingsIn(sample.subarray(0, end))).toMatchObject([{ kind: 'refused' }])
    }
  }
})
