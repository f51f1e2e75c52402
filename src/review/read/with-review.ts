import { Kysely } from 'kysely'
import { duckdbDialect } from '../../query/duckdb-dialect.ts'
import { withPreview } from '../../run-build.ts'
import type { ReviewPlace } from './review-place.ts'
import type { ReviewDb, ReviewTables } from './review-tables.ts'

/**
 * Runs `read` on the warehouse as it would be with the review files as they are now, and publishes nothing.
 * Only the models between those files and `models` are run again.
 */
export function withReview<T>(
  place: ReviewPlace,
  read: (db: ReviewDb) => Promise<T>,
  models: readonly string[] = ['review_queue', 'purchases'],
): Promise<T> {
  const select = models.map((model) => `source:review+,+${model}`)
  return withPreview({ ...place, select }, (connection) =>
    read(new Kysely<ReviewTables>({ dialect: duckdbDialect(connection) })),
  )
}
