export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`
}

export interface RelationName {
  readonly schema: string
  readonly name: string
}

/** Never includes the catalog, whose name changes whenever the warehouse file is copied or attached. */
export function quoteRelation({ schema, name }: RelationName): string {
  return `${quoteName(schema)}.${quoteName(name)}`
}
