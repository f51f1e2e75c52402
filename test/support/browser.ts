import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge', 'chrome.exe']

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

const isFile = (path) => statSync(path, { throwIfNoEntry: false })?.isFile() === true

function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isFile)
}

function installed() {
  const windows = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => process.env[name] ?? [])
  const usual = [
    '/usr/bin/chromium',
    '/snap/bin/chromium',
    '/opt/google/chrome/chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
    ...windows.map((root) => join(root, 'Google', 'Chrome', 'Application', 'chrome.exe')),
    ...windows.map((root) => join(root, 'Microsoft', 'Edge', 'Application', 'msedge.exe')),
  ]
  return onPath(NAMES) ?? usual.find(isFile)
}

function install() {
  const aptGet = process.getuid?.() === 0 && onPath(['apt-get'])
  if (!aptGet) return undefined
  console.warn('No Chromium was found, so it is being installed with apt-get.')
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }, encoding: 'utf8', timeout: 300_000 }
  for (const args of [['update'], ['install', '--no-install-recommends', 'chromium']]) {
    const { status, stderr } = spawnSync(aptGet, ['-qq', '-o', 'DPkg::Lock::Timeout=120', ...args], options)
    if (status !== 0) console.warn(`apt-get ${args[0]} failed: ${stderr}`)
  }
  return installed()
}

function findBrowser() {
  const named = process.env.LARDER_BROWSER
  const found = named ? (isFile(named) ? named : onPath([named])) : (installed() ?? install())
  if (found) return found
  if (named) throw new Error(`LARDER_BROWSER names ${named}, which is not there.`)
  const advice = 'Install Chromium or Chrome, or set LARDER_BROWSER to its path.'
  if (process.env.CI) throw new Error(`The browser tests must run in CI, and no browser was found. ${advice}`)
  console.warn(`The browser tests are skipped. ${advice}`)
  return undefined
}

const executablePath = findBrowser()

/** Browser tests skip where this is false. With CI set, importing this file fails instead. */
export const hasBrowser = executablePath !== undefined

export function launchBrowser() {
  return chromium.launch({ executablePath, headless: true, args: FLAGS })
}
