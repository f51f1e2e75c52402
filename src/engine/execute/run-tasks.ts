export interface Task {
  readonly id: string
  /** Tasks that must succeed first. Each stands earlier or later in the same list. */
  readonly after: readonly string[]
  /** Gives false when the task failed. */
  run(): Promise<boolean>
  /** Called in place of `run`, with the failed task that this one needed. */
  skip(failedId: string): void
}

/** Runs each task once all that it needs has succeeded, `width` at a time. A failure stops only what needs it. */
export async function runTasks(tasks: readonly Task[], width: number): Promise<void> {
  const dependents = new Map(tasks.map((task): [string, Task[]] => [task.id, []]))
  for (const task of tasks) for (const id of task.after) dependents.get(id)?.push(task)
  const waiting = new Map(tasks.map((task) => [task, task.after.length]))
  const blockedBy = new Map<Task, string>()
  const ready = tasks.filter((task) => task.after.length === 0)
  const running = new Set<Promise<void>>()

  const settle = (task: Task, failedId: string | undefined): void => {
    for (const next of dependents.get(task.id) ?? []) {
      if (failedId !== undefined && !blockedBy.has(next)) blockedBy.set(next, failedId)
      const left = (waiting.get(next) ?? 0) - 1
      waiting.set(next, left)
      if (left === 0) ready.push(next)
    }
  }

  for (let taken = 0; taken < ready.length || running.size > 0; ) {
    const task = running.size < width ? ready[taken] : undefined
    if (!task) {
      await Promise.race(running)
      continue
    }
    taken++
    const failedId = blockedBy.get(task)
    if (failedId !== undefined) {
      task.skip(failedId)
      settle(task, failedId)
      continue
    }
    const work: Promise<void> = task.run().then((ok) => {
      running.delete(work)
      settle(task, ok ? undefined : task.id)
    })
    running.add(work)
  }
}
