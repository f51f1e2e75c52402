import type { DuckDBConnection } from '@duckdb/node-api'
import { attemptsLoader } from './collect/fetch/history/attempts-loader.ts'
import { rawLoader } from './collect/raw-loader.ts'
import { build } from './engine/build.ts'
import type { BuildResult } from './engine/build-result.ts'
import type { RunOptions } from './engine/prepare-run.ts'
import { type PreviewOptions, preview } from './engine/preview.ts'
import type { SourceLoaders } from './engine/sources/read-sources.ts'
import { testProject } from './engine/test-project.ts'
import { recordBuild } from './jobs/history/record-build.ts'
import { sheetLoader } from './sheet/sheet-loader.ts'

/** What a source's `meta.loader` may name. */
export const loaders: SourceLoaders = { raw: rawLoader, sheet: sheetLoader, fetch_attempts: attemptsLoader }

/** Builds, tests and publishes the selection, and records the run. Work that fails is reported in the result. */
export function runBuild(options: RunOptions): Promise<BuildResult> {
  return recordBuild({ loaders, ...options }, build)
}

/** Runs the selected tests against the warehouse as it stands. */
export async function runTests(options: RunOptions): Promise<BuildResult> {
  return testProject({ loaders, ...options })
}

/** Runs `work` on the warehouse as it would be after building the selection, and publishes nothing. */
export async function withPreview<T>(
  options: PreviewOptions,
  work: (connection: DuckDBConnection) => Promise<T>,
): Promise<T> {
  return preview({ loaders, ...options }, work)
}
