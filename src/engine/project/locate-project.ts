import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { findUpward } from '../../files/find-upward.ts'
import { packageRoot } from '../../package-root.ts'
import { UsageError } from '../../problem.ts'

export interface Location {
  readonly projectDir: string
  readonly dataDir: string
}

/** Where the project and its data are, with the defaults filled in and both paths absolute. */
export function locateProject(given: Partial<Location>): Location {
  const found = given.projectDir === undefined ? findUpward(process.cwd(), ['project.yaml']) : resolve(given.projectDir)
  if (found !== undefined && !existsSync(join(found, 'project.yaml'))) {
    throw new UsageError({ file: found, message: 'there is no project.yaml in this folder' })
  }
  return { projectDir: found ?? packageRoot, dataDir: resolve(given.dataDir ?? join(found ?? '.', 'data')) }
}
