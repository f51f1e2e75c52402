import type { VNode } from 'preact'
import { plural } from '../../plural.ts'
import type { SiteNode } from '../site-data.ts'
import { GraphView } from './graph-view.tsx'
import { linkTo } from './route.ts'
import { childrenOf, parentsOf, site, timeText } from './site.ts'

function reach(start: SiteNode, next: (node: SiteNode) => SiteNode[]): Set<string> {
  const found = new Set([start])
  for (const node of found) for (const other of next(node)) found.add(other)
  return new Set([...found].map(({ id }) => id))
}

function overview(): string {
  const count = (kind: string): number => site.nodes.filter(({ materialization }) => materialization === kind).length
  const [sources, seeds] = [count('source'), count('seed')]
  const last = site.nodes
    .flatMap(({ lastRun }) => lastRun?.at ?? [])
    .sort()
    .at(-1)
  const counts = `${plural(site.nodes.length - sources - seeds, 'model')}, ${plural(sources, 'source')} and ${plural(seeds, 'seed')}`
  return `${counts}. ${last ? `Last built ${timeText(last)}.` : 'Not built yet.'} Choose one to see what it reads and feeds.`
}

export function GraphPage({ focus }: { focus?: SiteNode }): VNode {
  const sides = focus && [reach(focus, parentsOf), reach(focus, childrenOf)]
  const [before = 0, after = 0] = sides?.map(({ size }) => size - 1) ?? []
  return (
    <>
      <div class="title">
        <h1>{focus?.name ?? 'Model graph'}</h1>
        {focus && (
          <>
            <a class="button primary" href={linkTo({ model: focus.name })}>
              Open
            </a>
            <a class="button" href={linkTo({})}>
              Show all
            </a>
          </>
        )}
      </div>
      <p class="quiet">{focus ? `${before} upstream, ${after} downstream. ${focus.grain ?? ''}` : overview()}</p>
      <GraphView focus={focus} sides={sides} />
    </>
  )
}
