import type { VNode } from 'preact'
import { plural } from '../../../../plural.ts'
import type { Question } from '../../../queries/read-review.ts'
import { LineTable } from '../../components/line-table.tsx'
import { joined, money, packSize, sentenceCase, titleCase } from '../../format.ts'
import { productLink, receiptLink } from '../../links.ts'
import { Answers } from './answers.tsx'
import { orderOf, questionTitle } from './question-title.ts'

function asked(question: Question): string {
  if (question.queue_type === 'link_candidate') return 'Which product is this?'
  if (question.queue_type === 'catalog_cleanup') return 'Something in your review files needs tidying'
  return orderOf(question) ? 'Is this receipt right?' : 'Was this read correctly?'
}

export function QuestionCard({ question, onSkip }: { question: Question; onSkip(): void }): VNode {
  const { item, detail, lines, seen_count: count } = question
  const order = orderOf(question)
  const stake = money(question.money_at_stake)
  const fuller =
    item &&
    joined(item.long_name ?? (item.item_name_norm !== item.item_name && item.item_name_norm), item.item_description)
  return (
    <article class="card question">
      <p class="verdict">{asked(question)}</p>
      <h2>{questionTitle(question)}</h2>
      {fuller && <p>{fuller}</p>}
      {item && (
        <p class="quiet">
          {joined(titleCase(item.retailer), packSize(item), item.category && sentenceCase(item.category.toLowerCase()))}
          {' · '}
          <a href={productLink(item.normalized_item_id)}>{`${stake} on ${plural(count ?? 0, 'purchase')}`}</a>
        </p>
      )}
      {question.queue_type !== 'link_candidate' && detail && (
        <p class="notice mild">
          {/^\w+\.csv/.test(detail) ? detail : sentenceCase(detail)}{' '}
          {order && <a href={receiptLink(order)}>Open the receipt</a>}
        </p>
      )}
      <Answers question={question} onSkip={onSkip} />
      {lines.length > 0 && <LineTable lines={lines} />}
    </article>
  )
}
