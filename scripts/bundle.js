// Turns the TypeScript source into JavaScript on first use, and again whenever a source file changes.
import { createHash } from 'node:crypto'
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const ENTRIES = { main: 'src/cli/main.ts', library: 'src/library.ts', bench: 'bench/main.ts' }
const KEEP_OLD_BUNDLES_MS = 24 * 60 * 60 * 1000

/** Where a bundle may be kept: beside the source, or for an installation that is read-only, with the user. */
const shelves = [
  join(root, 'dist'),
  join(process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), '.cache'), 'larder'),
]

/** @returns {string} */
function sourceStamp() {
  const hash = createHash('sha256').update(root)
  /** @param {string} path */
  const visit = (path) => {
    const stats = statSync(path, { throwIfNoEntry: false })
    if (stats?.isDirectory()) for (const name of readdirSync(path).sort()) visit(join(path, name))
    else hash.update(`${path}\0${stats?.size}\0${stats?.mtimeMs}\0`)
  }
  for (const name of ['src', 'collectors', 'bench', 'scripts/bundle.js', 'package.json', 'package-lock.json'])
    visit(join(root, name))
  return hash.digest('hex').slice(0, 16)
}

/**
 * Dependencies are bundled too, since loading their hundreds of small files is most of a command's start.
 * The two that find a binary beside themselves are loaded from where they are installed.
 * @type {import('esbuild').Plugin}
 */
const leaveInPlace = {
  name: 'leave-in-place',
  setup(build) {
    build.onResolve({ filter: /^(esbuild|@duckdb\/node-bindings)$/ }, ({ path, importer }) => ({
      path: createRequire(importer).resolve(path),
      namespace: 'installed',
    }))
    build.onLoad({ filter: /./, namespace: 'installed' }, ({ path }) => ({
      contents: `module.exports = requireInstalled(${JSON.stringify(path)})`,
    }))
  },
}

/** @param {string} outdir */
async function bundle(outdir) {
  const { build } = await import('esbuild')
  const home = JSON.stringify(pathToFileURL(join(root, 'src', 'package-root.ts')).href)
  await build({
    absWorkingDir: root,
    // The benchmark is not part of the published package.
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, file]) => existsSync(join(root, file)))),
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [leaveInPlace],
    // Wherever the bundle is kept, its code finds files and packages from the source folder.
    define: { 'import.meta.url': home },
    banner: {
      js: `const require = process.getBuiltinModule('node:module').createRequire(${home}), requireInstalled = require;`,
    },
    sourcemap: 'linked',
    sourcesContent: false,
    logLevel: 'error',
  })
}

/** @param {string} shelf */
function isWritable(shelf) {
  try {
    mkdirSync(shelf, { recursive: true })
    accessSync(shelf, constants.W_OK)
    return true
  } catch {
    return false
  }
}

/**
 * A long-running command may still be loading chunks from a recent bundle, so only old ones go.
 * @param {string} shelf
 */
function removeOldBundles(shelf) {
  for (const name of readdirSync(shelf).filter((entry) => /^[0-9a-f]{16}(-\w+)?$/.test(entry))) {
    const age = Date.now() - (statSync(join(shelf, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now())
    if (age > KEEP_OLD_BUNDLES_MS) rmSync(join(shelf, name), { recursive: true, force: true })
  }
}

/** @returns {Promise<string>} the folder of a bundle that matches the source as it is now */
async function currentBundle() {
  const stamp = sourceStamp()
  const kept = shelves.map((shelf) => join(shelf, stamp)).find(existsSync)
  if (kept) return kept
  const shelf = shelves.find(isWritable) ?? mkdtempSync(join(tmpdir(), 'larder-'))
  const folder = join(shelf, stamp)
  removeOldBundles(shelf)
  const aside = `${folder}-${process.pid}`
  try {
    await bundle(aside)
    renameSync(aside, folder)
  } catch (error) {
    rmSync(aside, { recursive: true, force: true })
    // Another process finishing the same bundle first is as good as finishing it here.
    if (!existsSync(folder)) throw error
  }
  return folder
}

/** @param {keyof typeof ENTRIES} entry */
export async function importBundled(entry) {
  return import(pathToFileURL(join(await currentBundle(), `${entry}.mjs`)).href)
}
