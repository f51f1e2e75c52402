import { Graph, layout } from '@dagrejs/dagre'
import stringWidth from 'string-width'
import type { Layout, SiteNode } from './site-data.ts'

const HEIGHT = 38
/** Of the page's 12-pixel monospace font. */
const CHARACTER_WIDTH = 7.3
const PADDING = 26

interface Point {
  readonly x: number
  readonly y: number
}

/** Leaves and arrives level, and bends smoothly through the points between. */
function curveThrough(points: readonly Point[]): string {
  const text = (x: number, y: number): string => `${Math.round(x)} ${Math.round(y)}`
  return points
    .map(({ x, y }, at) => {
      const last = points[at - 1]
      if (!last) return `M${text(x, y)}`
      const middle = (last.x + x) / 2
      return `C${text(middle, last.y)} ${text(middle, y)} ${text(x, y)}`
    })
    .join('')
}

/** Places the nodes in layers, each to the right of all that it reads. */
export function layOutGraph(nodes: readonly SiteNode[]): Layout {
  if (nodes.length === 0) return { width: 0, height: 0, boxes: [], edges: [] }
  const graph = new Graph()
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 6, ranksep: 56, marginx: 20, marginy: 20 })
  for (const { id, schema, table } of nodes) {
    const width = Math.ceil(Math.max(stringWidth(table), stringWidth(schema)) * CHARACTER_WIDTH) + PADDING
    graph.setNode(id, { width, height: HEIGHT })
  }
  const links = nodes.flatMap(({ id, parents }) => parents.map((from) => ({ from, to: id })))
  for (const { from, to } of links) graph.setEdge(from, to, {})
  layout(graph)

  const side = (id: string, direction: 1 | -1): Point => {
    const { x, y, width } = graph.node(id)
    return { x: x + (direction * width) / 2, y }
  }
  const { width = 0, height = 0 } = graph.graph()
  return {
    width: Math.ceil(width),
    height: Math.ceil(height),
    boxes: nodes.map(({ id }) => {
      const { x, y } = side(id, -1)
      return { id, x: Math.round(x), y: Math.round(y - HEIGHT / 2), width: graph.node(id).width, height: HEIGHT }
    }),
    edges: links.map(({ from, to }) => {
      const points: Point[] = graph.edge(from, to).points
      const between = points.length > 3 ? points.slice(1, -1) : []
      return { from, to, path: curveThrough([side(from, 1), ...between, side(to, -1)]) }
    }),
  }
}
