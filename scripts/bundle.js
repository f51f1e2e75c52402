// Compiles the TypeScript of a checkout on first use, and again whenever a source file changes.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const dist = join(root, 'dist')
const KEEP_OLD_BUNDLES_MS = 24 * 60 * 60 * 1000

/** @returns {string} */
function sourceStamp() {
  const hash = createHash('sha256').update(String(statSync(fileURLToPath(import.meta.url)).mtimeMs))
  for (const folder of ['src', 'collectors'].map((name) => join(root, name)).filter(existsSync)) {
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
      const { size, mtimeMs } = statSync(join(folder, file))
      hash.update(`${file}\0${size}\0${mtimeMs}\0`)
    }
  }
  return hash.digest('hex').slice(0, 16)
}

/** @param {string} outdir */
export async function bundle(outdir) {
  const { build } = await import('esbuild')
  await build({
    absWorkingDir: root,
    entryPoints: { main: 'src/cli/main.ts', library: 'src/library.ts' },
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    sourcemap: 'linked',
    sourcesContent: false,
    logLevel: 'error',
  })
}

/** A long-running command may still be loading chunks from a recent bundle, so only old ones go. */
function removeOldBundles() {
  for (const name of readdirSync(dist)) {
    const age = Date.now() - (statSync(join(dist, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now())
    if (age > KEEP_OLD_BUNDLES_MS) rmSync(join(dist, name), { recursive: true, force: true })
  }
}

/** @returns {Promise<string>} the folder of a bundle that matches the source as it is now */
async function currentBundle() {
  const folder = join(dist, sourceStamp())
  if (existsSync(folder)) return folder
  mkdirSync(dist, { recursive: true })
  removeOldBundles()
  const aside = mkdtempSync(`${folder}-`)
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

/** @param {'main' | 'library'} entry */
export async function importBundled(entry) {
  return import(pathToFileURL(join(await currentBundle(), `${entry}.js`)).href)
}
