import { expect, test } from 'vitest'
import { findingsIn, giantLines, giantText, mail, mbox, multipart, part, receiptHtml, receiptMail } from './samples.ts'

const lines = giantLines()
const SENT = '2025-03-02T14:06:00.000Z'
const LATER = 'Mon, 10 Mar 2025 08:00:00 +0000'
const quoted = (mark) => lines.map((line) => mark + line).join('\r\n')
const attach = (type, text, encoding) =>
  mail(
    multipart('mixed', part('text/plain', 'Attached.'), part(type, text, encoding, 'Content-Disposition: attachment')),
    LATER,
  )

async function bodiesIn(content) {
  const findings = await findingsIn(content)
  expect(findings).toMatchObject([{ kind: 'receipts', source: 'giant-email' }])
  return findings[0].payloads.map((payload) => JSON.parse(payload))
}

test.each([
  ['pasted text', giantText(), null],
  ['pasted with no-break spaces', giantText().replaceAll(' ', '\u00a0'), null],
  ['pasted double-spaced', lines.join('  \r\n\r\n'), null],
  ['pasted under its headers', `From: Giant\nSubject: Receipt\n[image: logo]\n${giantText()}`, null],
  ['pasted under a bracket', `[image: logo]\n${giantText()}`, null],
  ['copied from a terminal', giantText().replace('GROCERY', '\x1b[32mGROCERY\x1b[0m\0'), null],
  ['a mailbox with CR line ends', mbox(receiptMail()).replaceAll('\n', ''), SENT],
  ['a saved page', receiptHtml(), null],
  [
    'a page laid out with no-break spaces',
    `<div>${receiptHtml()
      .replace(/<\/?pre>/g, '<p>')
      .replaceAll(' ', '&nbsp;')
      .replaceAll('<br>', '<br>\n  ')}</div>`,
    null,
  ],
  ['quoted-printable HTML', receiptMail(), SENT],
  ['a mail with LF line ends', receiptMail().replaceAll('\r', ''), SENT],
  ['a mail saved as UTF-16', Buffer.from(`\ufeff${receiptMail()}`, 'utf16le'), SENT],
  ['base64 HTML', mail(part('text/html', receiptHtml(), 'base64')), SENT],
  [
    'a mail in a legacy code page',
    Buffer.from(mail(part('text/plain', giantText())).replace('utf-8', 'latin1'), 'latin1'),
    SENT,
  ],
  [
    'both text and HTML',
    mail(multipart('alternative', part('text/plain', giantText()), part('text/html', receiptHtml()))),
    SENT,
  ],
  ['a quoted forward', mail(part('text/plain', `Look:\r\n${quoted('> ')}`)), SENT],
  ['a forward of a forward', mail(part('text/plain', quoted('> > '))), SENT],
  ['an attached message', attach('message/rfc822', receiptMail()), SENT],
  ['a message attached as a file', attach('application/octet-stream', receiptMail(), 'base64'), SENT],
  ['an attached text', attach('text/plain', giantText(), 'base64'), '2025-03-10T08:00:00.000Z'],
  ['a date without a zone', mail(part('text/plain', giantText()), 'Sun, 2 Mar 2025 09:06:00'), null],
])('%s gives the same lines', async (_, content, sent_at) => {
  expect(await bodiesIn(content)).toEqual([{ lines, sent_at }])
})

test('several pasted receipts are split, each with its own address', async () => {
  const bodies = await bodiesIn(`${giantText('02')}${giantText('03')}\n\n${giantText('04')}`)
  expect(bodies.map((body) => body.lines)).toEqual(['02', '03', '04'].map(giantLines))
})

test('a receipt that stops anywhere before the end of its BALANCE is refused', async () => {
  for (const whole of [giantText(), mail(part('text/html', receiptHtml()))]) {
    for (let end = whole.indexOf('GROCERY'); end <= whole.indexOf('3.50') + 3; end += 1) {
      const [finding] = await findingsIn(whole.slice(0, end))
      expect(finding.problem?.message).toMatch(/"Store #42 03\/02\/25 09:05" is cut short/)
    }
  }
})

test('a receipt cut short is not completed by the one after it', async () => {
  const [finding] = await findingsIn(`${lines.slice(0, 6).join('\n')}\n${giantText('03')}`)
  expect(finding).toMatchObject({ kind: 'refused', problem: { line: 3 } })
  expect(finding.payloads.map((payload) => JSON.parse(payload).lines)).toEqual([giantLines('03')])
})

test('a receipt without its top is refused', async () => {
  const [finding] = await findingsIn(lines.slice(3).join('\n'))
  expect(finding.problem).toMatchObject({ line: 6, message: expect.stringMatching(/lost its top/) })
})

test('a mailbox gives the bytes of each receipt message and nothing of the others', async () => {
  const prose = mail(part('text/plain', `From the shop at 10:30\r\nNote: keep\r\n${giantText('03')}`))
  const otherTill = mail(part('text/plain', 'ANOTHER SHOP\r\n **** BALANCE 9.99'))
  const findings = await findingsIn(mbox(otherTill, receiptMail(), prose, receiptMail(lines.slice(0, 5))))
  expect(findings).toMatchObject([
    { kind: 'other-mail' },
    { kind: 'receipts', extension: 'eml', bytes: Buffer.from(receiptMail()) },
    { kind: 'receipts', extension: 'eml', bytes: Buffer.from(prose) },
    { kind: 'refused', problem: { file: 'file (message 4)' } },
  ])
})

test('mail without a receipt is refused, alone or as a mailbox', async () => {
  const letter = mail(part('text/plain', 'Hello'))
  expect((await findingsIn(letter)).at(-1).problem.message).toMatch(/an e-mail with no receipt/)
  expect((await findingsIn(mbox(letter, letter))).at(-1).problem.message).toMatch(
    /mailbox of 2 messages with no receipt/,
  )
})

test('an unreadable total is left for the models to report', async () => {
  expect((await bodiesIn(giantText().replace('3.50', 'N/A')))[0].lines.at(-2)).toMatch(/BALANCE +N\/A/)
})
