import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { build } from 'esbuild'
import { compileProject } from '../engine/compile-project.ts'
import type { RunOptions } from '../engine/prepare-run.ts'
import { packageRoot } from '../package-root.ts'
import { loaders } from '../run-build.ts'
import { gatherSiteData } from './gather-site-data.ts'

export interface DocsSite {
  /** The whole site. It loads nothing else. */
  readonly html: string
  /** Content-Security-Policy sources, quotes included, for its one inline script and its one inline style. */
  readonly scriptHash: string
  readonly styleHash: string
  /** A policy that allows those two and nothing else. The page also carries it. */
  readonly policy: string
  readonly nodeCount: number
  /** What its column lineage could not follow, each with the node's name. */
  readonly unresolved: readonly string[]
}

async function bundlePage(): Promise<{ script: string; style: string }> {
  const { outputFiles } = await build({
    absWorkingDir: join(packageRoot, 'src', 'docs-site', 'client'),
    entryPoints: ['./main.tsx', './styles/site.css'],
    outdir: 'out',
    write: false,
    bundle: true,
    minify: true,
    target: ['chrome111', 'firefox116', 'safari16.4'],
    tsconfigRaw: {},
    jsx: 'automatic',
    jsxImportSource: 'preact',
    logLevel: 'silent',
  })
  const text = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? ''
  return { script: text('.js'), style: text('.css') }
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`
}

/** The project's documentation as one HTML page. It needs no warehouse and writes nothing. */
export async function renderDocsSite(options: RunOptions): Promise<DocsSite> {
  const compiled = compileProject(options.projectDir, options.vars)
  const [data, { script, style }] = await Promise.all([gatherSiteData(compiled, { loaders, ...options }), bundlePage()])
  const [scriptHash, styleHash] = [hashOf(script), hashOf(style)]
  const policy = `default-src 'none'; script-src ${scriptHash}; style-src ${styleHash}; img-src data:; base-uri 'none'; form-action 'none'`
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Models</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="site-data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`
  const unresolved = data.lineage.flatMap(({ name, columns, unresolved }) =>
    [...new Set([...unresolved, ...columns.flatMap((column) => column.unresolved)])].map((why) => `${name}: ${why}`),
  )
  return { html, scriptHash, styleHash, policy, nodeCount: data.nodes.length, unresolved }
}
