#!/usr/bin/env node
import { importBundled } from '../scripts/bundle.js'

if (process.argv.includes('--debug')) process.setSourceMapsEnabled(true)

const { main } = await importBundled('main')
await main(process.argv.slice(2))
