import { relative } from 'node:path'
import { packageRoot } from '../package-root.ts'
import { UsageError } from '../problem.ts'

/** Refuses to add files to the bundled project, unless the user is working inside it. */
export function checkOwnProject(projectDir: string): void {
  if (projectDir !== packageRoot || !relative(packageRoot, process.cwd()).startsWith('..')) return
  throw new UsageError({
    message: 'there is no project here, and the bundled one is not for editing',
    hint: "Run 'larder init .' to make an editable copy of it.",
  })
}
