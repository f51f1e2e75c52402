import { exec, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, readFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import { costcoReceipt, json } from '../collect/samples.ts'
import { everyFile } from '../faults/support.ts'
import { canDropPrivileges, openToAll, unprivileged } from '../faults/unprivileged.ts'
import { repoRoot, tempFolder } from '../support/folders.ts'

const shell = async (command, options) => (await promisify(exec)(command, options)).stdout

/** Installs as a user does, with no install script run, and gives the folder. */
async function install(spec) {
  const home = join(tempFolder({ 'my tools (é)/package.json': '{}' }), 'my tools (é)')
  await shell(`npm install "${spec}" --ignore-scripts --prefer-offline --no-audit --no-fund`, { cwd: home })
  return home
}

/** A user in an empty folder, with the installed command and Node on the path. */
function userOf(home, account = {}) {
  const cwd = openToAll(tempFolder())
  const PATH = [join(home, 'node_modules', '.bin'), dirname(process.execPath)].join(delimiter)
  return { cwd, env: { PATH, HOME: openToAll(tempFolder()), SystemRoot: process.env.SystemRoot }, ...account }
}

async function expectFirstSteps(home, user) {
  const receipt = join(openToAll(tempFolder({ 'receipt.json': json([costcoReceipt()]) })), 'receipt.json')
  await shell(`larder import "${receipt}" && larder build`, user)
  expect(readFileSync(join(user.cwd, 'data/analysis/purchases.csv'), 'utf8')).toContain(
    costcoReceipt().transactionBarcode,
  )

  const bin = join(home, 'node_modules/larder/bin/larder.js')
  const ui = spawn(process.execPath, [bin, 'ui', '--port', '0', '--no-open'], {
    ...user,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  try {
    const url = String((await Promise.race([once(ui.stdout, 'data'), once(ui, 'exit')]))[0]).trim()
    const page = await (await fetch(url)).text()
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url))
    expect([script.status, script.headers.get('content-type')]).toEqual([200, expect.stringContaining('javascript')])
    expect(await script.text()).toContain('Add receipts')
  } finally {
    ui.kill('SIGKILL')
  }
}

describe.concurrent('installed', () => {
  let packed: { filename: string; files: { path: string }[] }
  let home: string
  beforeAll(async () => {
    const folder = tempFolder()
    ;[packed] = JSON.parse(await shell(`npm pack --json --pack-destination "${folder}"`, { cwd: repoRoot }))
    home = await install(join(folder, packed.filename))
  })

  test('the package holds the product and nothing else', () => {
    const wanted =
      /^(bin|collectors|docs|lib|macros|models|seeds|snapshots|src|test\/data)\/|^(LICENSE|README\.md|package\.json|project\.(yaml|schema\.json)|scripts\/bundle\.js)$/
    const unwanted = /(^|\/)(\.|raw\/.*(?<!\.ts)$|node_modules|__pycache__)|\.(duckdb|tgz|log|har|test\.ts)$/
    expect(packed.files.filter(({ path }) => !wanted.test(path) || unwanted.test(path))).toEqual([])
  })

  test('from npm pack: init, sample and the library work', async () => {
    const user = userOf(home)
    expect(await shell('larder init mine && larder sample --project-dir mine --data-dir trial', user)).toMatch(
      /Wrote \d+ files/,
    )
    expect(everyFile(join(user.cwd, 'mine/models'))).toEqual(everyFile(join(repoRoot, 'models')))
    const program = `import { build, openWarehouse } from 'larder'
      const place = { projectDir: process.argv[1] + '/mine', dataDir: process.argv[1] + '/trial' }
      const db = await openWarehouse(place)
      const rows = await db.selectFrom('core.purchases').selectAll().limit(2).execute()
      await db.destroy()
      console.log(rows.length, (await build(place)).ok)`
    const child = spawn(process.execPath, ['--input-type=module', '-e', program, user.cwd], {
      cwd: home,
      stdio: ['ignore', 'pipe', 'inherit'],
      env: user.env,
    })
    expect(String(Buffer.concat(await child.stdout.toArray()))).toBe('2 true\n')
  })

  test('from npm pack, and read-only where that can be: import, build and ui work', async () => {
    const copy = openToAll(tempFolder())
    cpSync(home, copy, { recursive: true, verbatimSymlinks: true, filter: (path) => !/larder[\\/]dist$/.test(path) })
    if (canDropPrivileges) await shell('chmod -R a+rX,a-w .', { cwd: copy })
    try {
      await expectFirstSteps(copy, userOf(copy, canDropPrivileges ? unprivileged : {}))
      expect(existsSync(join(copy, 'node_modules/larder/dist'))).toBe(!canDropPrivileges)
    } finally {
      if (canDropPrivileges) await shell('chmod -R u+w .', { cwd: copy })
    }
  })

  test.runIf(existsSync(join(repoRoot, '.git')))('from a git URL: import, build and ui work', async () => {
    const repository = tempFolder()
    const files = await shell('git ls-files -z --cached --others --exclude-standard', { cwd: repoRoot })
    for (const file of files.split('\0').filter((name) => name && existsSync(join(repoRoot, name)))) {
      cpSync(join(repoRoot, file), join(repository, file))
    }
    const commit = 'git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm all'
    await shell(`git init -q && git add -A && ${commit}`, { cwd: repository })
    const fromGit = await install(`git+${pathToFileURL(repository)}`)
    await expectFirstSteps(fromGit, userOf(fromGit))
  })
})
