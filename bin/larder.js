#!/usr/bin/env node
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { currentBundle } from '../scripts/bundle.js'

if (process.argv.includes('--debug')) process.setSourceMapsEnabled(true)

const { main } = await import(pathToFileURL(join(await currentBundle(), 'main.js')).href)
await main(process.argv.slice(2))
