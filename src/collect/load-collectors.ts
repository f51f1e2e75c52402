import { join } from 'node:path'
import { listFiles } from '../files/list-files.ts'
import { packageRoot } from '../package-root.ts'
import type { Collector, Collectors } from './collector.ts'

async function findCollectors(): Promise<Collectors> {
  const sources = listFiles(join(packageRoot, 'collectors')).flatMap(
    (file) => /^([^/]+)\/index\.ts$/.exec(file)?.[1] ?? [],
  )
  const collectors = new Map<string, Collector>()
  for (const source of sources) {
    const module: { default: Collector } = await import(`../../collectors/${source}/index.ts`)
    collectors.set(source, module.default)
  }
  return collectors
}

let found: Promise<Collectors> | undefined

/** Every folder of `collectors/` that has an `index.ts` is a collector. */
export function loadCollectors(): Promise<Collectors> {
  found ??= findCollectors()
  return found
}
