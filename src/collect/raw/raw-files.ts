import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { listFiles } from '../../files/list-files.ts'
import type { Collectors } from '../collector.ts'
import { isLitter } from '../read/litter.ts'

export interface RawFile {
  /** Relative to the data root, with forward slashes. */
  readonly path: string
  readonly size: number
  /** Changes whenever the file does. The change time is in it because no copying tool can set that back. */
  readonly stamp: string
  /** The source that reports the file's faults, so that each is reported once. */
  readonly keeper: string
}

const STORED_NAME = /^(?:[\da-f]{16}|[\da-f]{64})\.[a-z]+$/

export function rawFolder(source: string): string {
  return `${source}/raw`
}

/** Whether a file was put in a source's folder by an import, which means that it holds no other source's receipts. */
export function isFiled({ path, keeper }: RawFile): boolean {
  const folder = `${rawFolder(keeper)}/`
  return path.startsWith(folder) && STORED_NAME.test(path.slice(folder.length))
}

function rawFolders(dataDir: string): string[] {
  const names = existsSync(dataDir) ? readdirSync(dataDir).sort() : []
  const folders = ['raw', ...names.filter((name) => name !== 'raw' && !isLitter(name)).map(rawFolder)]
  return folders.filter((folder) => existsSync(join(dataDir, folder)) && statSync(join(dataDir, folder)).isDirectory())
}

/** The files that may hold `source`'s receipts: all in its own `raw/`, and what a person dropped in any other. */
export function rawFiles(dataDir: string, source: string, collectors: Collectors): RawFile[] {
  const sources = [...collectors.keys()]
  const files: RawFile[] = []
  for (const folder of rawFolders(dataDir)) {
    const owner = sources.find((name) => rawFolder(name) === folder)
    const root = join(dataDir, folder)
    for (const name of listFiles(root)) {
      if (STORED_NAME.test(name) ? owner !== undefined && owner !== source : isLitter(name)) continue
      const stats = statSync(join(root, name), { throwIfNoEntry: false })
      if (stats === undefined) continue
      const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
      files.push({ path: `${folder}/${name}`, size: stats.size, stamp, keeper: owner ?? sources[0] ?? source })
    }
  }
  return files
}
