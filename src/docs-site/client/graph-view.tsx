import type { VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { Box, SiteNode } from '../site-data.ts'
import { linkTo } from './route.ts'
import { nodesById, site, toneOf } from './site.ts'

const { width, height, boxes, edges } = site.layout
const ZOOM_STEP = 1.3
const SMALLEST_LEGIBLE = 0.75

interface Props {
  readonly focus?: SiteNode
  /** The ids upstream of the focus and those downstream, each with its own. */
  readonly sides?: readonly ReadonlySet<string>[]
}

function NodeBox({ box, state }: { box: Box; state: string }): VNode {
  const { name, schema, table, description } = nodesById.get(box.id) as SiteNode
  const href = linkTo(state === 'focus' ? { model: name } : { focus: name })
  return (
    <a href={href} class={`node ${toneOf(schema)} ${state}`} aria-label={name}>
      <title>{description || name}</title>
      <rect x={box.x} y={box.y} width={box.width} height={box.height} rx={6} />
      <text x={box.x + 12} y={box.y + 14} class="schema">
        {schema}
      </text>
      <text x={box.x + 12} y={box.y + 29}>
        {table}
      </text>
    </a>
  )
}

export function GraphView({ focus, sides }: Props): VNode {
  const pane = useRef<HTMLDivElement>(null)
  const [scale, setScale] = useState(SMALLEST_LEGIBLE)
  const centre = useRef({ x: 0, y: height / 2 })
  const showCentre = (): void => {
    const { clientWidth = 0, clientHeight = 0 } = pane.current ?? {}
    pane.current?.scrollTo(centre.current.x * scale - clientWidth / 2, centre.current.y * scale - clientHeight / 2)
  }
  const fitted = (): number =>
    Math.min(1, ((pane.current?.clientWidth ?? 0) - 2) / width, ((pane.current?.clientHeight ?? 0) - 2) / height)
  const zoom = (next: number): void => {
    const { scrollLeft = 0, scrollTop = 0, clientWidth = 0, clientHeight = 0 } = pane.current ?? {}
    centre.current = { x: (scrollLeft + clientWidth / 2) / scale, y: (scrollTop + clientHeight / 2) / scale }
    setScale(Math.min(2, Math.max(fitted(), next)))
  }
  useLayoutEffect(() => {
    const box = boxes.find(({ id }) => id === focus?.id)
    if (box) centre.current = { x: box.x + box.width / 2, y: box.y }
    setScale(Math.max(scale, SMALLEST_LEGIBLE, fitted()))
    showCentre()
  }, [focus])
  useLayoutEffect(showCentre, [scale])

  const stateOf = (...ids: string[]): string =>
    !sides ? '' : sides.some((side) => ids.every((id) => side.has(id))) ? 'related' : 'faded'
  const drag = ({ buttons, pointerType, movementX, movementY }: PointerEvent): void => {
    if (buttons === 1 && pointerType === 'mouse') pane.current?.scrollBy(-movementX, -movementY)
  }
  return (
    <div class="graph">
      <div class="pane" ref={pane} onPointerMove={drag}>
        <svg width={width * scale} height={height * scale} viewBox={`0 0 ${width} ${height}`}>
          <title>Each model stands to the right of what it reads</title>
          {edges.map(({ from, to, path }) => (
            <path
              key={`${from} ${to}`}
              d={path}
              class={`${stateOf(from, to)} ${from === focus?.id || to === focus?.id ? 'direct' : ''}`}
            />
          ))}
          {boxes.map((box) => (
            <NodeBox key={box.id} box={box} state={box.id === focus?.id ? 'focus' : stateOf(box.id)} />
          ))}
        </svg>
      </div>
      <div class="zoom">
        <button type="button" aria-label="Zoom out" onClick={() => zoom(scale / ZOOM_STEP)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => zoom(scale * ZOOM_STEP)}>
          +
        </button>
        <button type="button" onClick={() => zoom(0)}>
          Fit
        </button>
      </div>
    </div>
  )
}
