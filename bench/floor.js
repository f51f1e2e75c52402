// The least that any tool must do with a folder of Costco receipts: read the files, flatten the lines, write one sorted CSV.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DuckDBInstance } from '@duckdb/node-api'

const [folder = '', output = ''] = process.argv.slice(2)
const connection = await (await DuckDBInstance.create()).connect()
await connection.run('create table files (body varchar)')
const appender = await connection.createAppender('files')
for (const name of readdirSync(folder)) {
  appender.appendVarchar(readFileSync(join(folder, name), 'utf8'))
  appender.endRow()
}
appender.closeSync()

const line = {
  itemNumber: 'varchar',
  itemDescription01: 'varchar',
  itemDescription02: 'varchar',
  itemDepartmentNumber: 'integer',
  unit: 'integer',
  itemUnitPriceAmount: 'decimal(18,2)',
  amount: 'decimal(18,2)',
}
const shape = JSON.stringify({ transactionBarcode: 'varchar', transactionDate: 'date', itemArray: [line] })
await connection.run(`
  copy (
    with receipts as (select unnest(from_json(body, '${shape}')) from files)
    select transactionBarcode as order_id, generate_subscripts(itemArray, 1) as line_no, transactionDate, unnest(itemArray, max_depth := 2)
    from receipts
    order by order_id, line_no
  ) to '${output.replaceAll("'", "''")}' (header)`)
