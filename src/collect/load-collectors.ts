import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { listFiles } from '../files/list-files.ts'
import { packageRoot } from '../package-root.ts'
import type { Collector, Collectors } from './collector.ts'
import type { Fetcher } from './fetch/fetcher.ts'

async function findBundled(): Promise<Collectors> {
  const root = join(packageRoot, 'collectors')
  const collectors = new Map<string, Collector>()
  for (const source of listFiles(root).flatMap((file) => /^([^/]+)\/index\.ts$/.exec(file)?.[1] ?? [])) {
    const folder = join(root, source)
    const load = async <T>(file: string): Promise<T> => (await import(`../../collectors/${source}/${file}.ts`)).default
    const loadFetcher = existsSync(join(folder, 'fetch.ts')) ? () => load<Fetcher>('fetch') : undefined
    collectors.set(source, { ...(await load<Collector>('index')), folder, loadFetcher })
  }
  return collectors
}

let bundled: Promise<Collectors> | undefined

/** Every folder of `collectors/` that has an `index.ts` is a collector. */
export function loadCollectors(_projectDir: string): Promise<Collectors> {
  bundled ??= findBundled()
  return bundled
}
