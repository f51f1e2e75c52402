import { importBundled } from '../scripts/bundle.js'

const { main } = await importBundled('bench')
await main(process.argv.slice(2))
