import { importBundled } from '../scripts/bundle.js'

export const { build, openWarehouse } = await importBundled('library')
