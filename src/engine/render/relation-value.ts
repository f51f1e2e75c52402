import { quoteRelation, type RelationName } from '../sql-text.ts'
import { hostFunction, hostObject, type Value } from '../template/index.ts'
import { CATALOG } from '../warehouse/warehouse-file.ts'

/** What ref(), source() and `this` give a template. It prints as `text`. */
export function relationValue(relation: RelationName, text = quoteRelation(relation)): Value {
  const value: Value = hostObject({
    typeName: 'Relation',
    data: relation,
    text: () => text,
    get: (attribute) => {
      if (attribute === 'schema') return relation.schema
      if (attribute === 'database') return CATALOG
      if (attribute === 'identifier' || attribute === 'name' || attribute === 'table') return relation.name
      if (attribute === 'render') return hostFunction('render', () => text)
      return undefined
    },
  })
  return value
}
