import { basename, join } from 'node:path'
import { build } from 'esbuild'
import { readText } from '../../files/read-text.ts'
import { packageRoot } from '../../package-root.ts'

export interface Asset {
  readonly path: string
  readonly type: string
  readonly text: string
}

/** The page's files, bundled in memory. */
export async function bundleClient(): Promise<Asset[]> {
  const folder = join(packageRoot, 'src', 'web', 'client')
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: [
      { in: './main.tsx', out: 'app' },
      { in: './styles/app.css', out: 'app' },
    ],
    outdir: 'assets',
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox116', 'safari16.4'],
    // Stated here, because esbuild reads no tsconfig.json of ours under node_modules.
    tsconfigRaw: {},
    jsx: 'automatic',
    jsxImportSource: 'preact',
    logLevel: 'silent',
  })
  return [
    { path: '/', type: 'text/html', text: readText(join(folder, 'index.html')) },
    { path: '/assets/icon.svg', type: 'image/svg+xml', text: readText(join(folder, 'icon.svg')) },
    ...outputFiles.map(({ path, text }) => ({
      path: `/assets/${basename(path)}`,
      type: path.endsWith('.css') ? 'text/css' : 'text/javascript',
      text,
    })),
  ]
}
