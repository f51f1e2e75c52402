/** A synthetic dbt project that calls every built-in macro. */

const PARTS = ['hour', 'day', 'week', 'month', 'quarter', 'year']

const DBT = {
  types: `select ${['string', 'timestamp', 'float', 'numeric', 'bigint', 'int', 'boolean'].map((type) => `cast(null as {{ dbt.type_${type}() }}) as "${type}"`)},
    {{ dbt.current_timestamp() }} > {{ dbt.date(2020, 1, 2) }} as later, typeof({{ current_timestamp() }}) as clock`,
  texts: `select id, {{ dbt.concat(['kind', "'/'", 'note']) }} as joined, {{ dbt.hash('price') }} as hashed,
    {{ dbt.length('note') }} as size, {{ dbt.position("'a'", 'kind') }} as place, {{ dbt.right('kind', 2) }} as tail,
    {{ dbt.replace('kind', "'a'", "'o'") }} as swapped, {{ dbt.split_part('note', "' '", 2) }} as part,
    {{ dbt.split_part('note', "' '", -1) }} as last_part, {{ dbt.safe_cast('note', 'integer') }} as number,
    {{ dbt.cast('id', dbt.type_string()) }} as text, {{ dbt.cast_bool_to_text('id > 2') }} as flag,
    {{ dbt.string_literal(dbt.escape_single_quotes("it's")) }} as literal from {{ ref('sales') }}`,
  dates: `with days as (select date '2023-12-20' + range::integer * 3 as day from range(30))
    select a.day as a, b.day as b, {% for part in ${JSON.stringify(PARTS)} %}
      {{ dbt.datediff('a.day', 'b.day', part) }} as diff_{{ part }}, {{ dbt.dateadd(part, 'day(b.day) - 9', 'a.day') }} as add_{{ part }},
      {{ dbt.date_trunc(part, 'a.day') }} as trunc_{{ part }}, {{ dbt.last_day('a.day', part) }} as last_{{ part }},
    {% endfor %} from days as a, days as b`,
  groups: `select kind, {{ dbt.any_value('kind') }} as one, {{ dbt.bool_or('price > 2') }} as dear,
    {{ dbt.listagg('note', "'|'", 'order by id desc') }} as notes, {{ dbt.listagg('id', order_by_clause='order by id', limit_num=1) }} as first_id
    from {{ ref('sales') }} group by kind`,
  arrays: `select {{ dbt.array_concat(dbt.array_append(dbt.array_construct([1, 2]), 3), dbt.array_construct()) }} as numbers,
    {{ dbt.array_construct([], dbt.type_string()) }} as words`,
  series: `({{ dbt.generate_series(5) }}) {{ dbt.except() }} (select 2 {{ dbt.intersect() }} select 2)`,
  spine: `{{ dbt.date_spine('week', "date '2024-01-03'", "date '2024-02-01'") }}`,
}

const UTILS = {
  keyed: `select id, {{ dbt_utils.generate_surrogate_key(['kind', 'price', 'note']) }} as key,
    {{ dbt_utils.safe_divide('price + 1', 'id - 1') }} as ratio, {{ dbt_utils.safe_add(['price', 'id']) }} as total from {{ ref('sales') }}`,
  starred: `select {{ dbt_utils.star(ref('sales'), except=['NOTE'], relation_alias='s', prefix='s ') }},
    {{ dbt_utils.star(from=ref('sales'), quote_identifiers=false, suffix='_2', rename={'ID': 'sale_id'}) }},
    '{{ dbt_utils.get_filtered_columns_in_relation(ref('sales'), ['id']) | join(' ') }}' as names from {{ ref('sales') }} as s`,
  stacked: `{{ dbt_utils.union_relations([ref('sales'), ref('refunds')], exclude=['Note'], column_override={'id': 'text'}, where='id < 3') }}`,
  narrow: `{{ dbt_utils.union_relations([ref('refunds'), ref('sales')], include=['id', 'reason'], source_column_name=none) }}`,
  months: `{{ dbt_utils.date_spine(datepart='month', start_date="date '2024-01-31'", end_date="date '2024-04-15'") }}`,
  counted: `{{ dbt_utils.generate_series(3) }}`,
  wide: `select id > 2 as late, {{ dbt_utils.pivot('kind', dbt_utils.get_column_values(ref('sales'), 'kind', order_by='kind')) }},
    {{ dbt_utils.pivot('kind', ["Jam's - 2"], agg='max', then_value='id', else_value='null', prefix='9 ', quote_identifiers=false) }}
    from {{ ref('sales') }} {{ dbt_utils.group_by(1) }}`,
  asked: `select '{{ dbt_utils.get_column_values(ref('sales'), 'kind', max_records=1) | join }}' as commonest,
    '{{ dbt_utils.get_column_values(ref('sales'), 'kind', where='id > 9', default=['nothing']) | join }}' as fallback,
    '{{ dbt_utils.get_single_value('select max(id) from ' ~ ref('sales')) }}' as highest,
    '{{ dbt_utils.get_single_value('select 1 where false', 'empty') }}' as no_row, '{{ dbt_utils.slugify('2% Milk -- Gal.') }}' as slug`,
  latest: `{{ dbt_utils.deduplicate(ref('refunds'), 'reason', 'id desc') }}`,
}

/** Each test of `sales` with its arguments, and the number of failures that it finds. */
export const UTILS_TESTS = [
  ['expression_is_true', { expression: 'price < 3' }, 1],
  ['expression_is_true', { column_name: 'id', expression: '> 0' }, 0],
  ['unique_combination_of_columns', { combination_of_columns: ['kind', 'price'] }, 1],
  ['unique_combination_of_columns', { combination_of_columns: ['kind', 'id'], quote_columns: true }, 0],
  ['accepted_range', { column_name: 'id', min_value: 1, max_value: 4 }, 0],
  ['accepted_range', { column_name: 'id', min_value: 1, max_value: 4, inclusive: false }, 2],
  ['not_empty_string', { column_name: 'note' }, 1],
  ['not_empty_string', { column_name: 'note', trim_whitespace: false }, 0],
  ['at_least_one', { column_name: 'price' }, 0],
  ['at_least_one', { column_name: 'price', group_by_columns: ['kind'] }, 1],
  ['not_constant', { column_name: 'price' }, 0],
  ['not_constant', { column_name: 'price', group_by_columns: ['kind'] }, 2],
  ['equal_rowcount', { compare_model: "ref('refunds')" }, 1],
  ['equal_rowcount', { compare_model: "ref('refunds')", group_by_columns: ['id'] }, 0],
  ['equality', { compare_model: "ref('sales')", exclude_columns: ['note'] }, 0],
  ['equality', { compare_model: "ref('refunds')", compare_columns: ['id', 'price'] }, 8],
  ['equality', { compare_model: "ref('refunds')", compare_columns: ['id', 'price'], precision: 1 }, 6],
  ['relationships_where', { column_name: 'id', to: "ref('refunds')", field: 'id', from_condition: 'id < 4' }, 1],
  ['relationships_where', { column_name: 'id', to: "ref('refunds')", field: 'id', to_condition: 'id > 1' }, 3],
]

const tests = UTILS_TESTS.map(([test, args], at) => ({
  [`dbt_utils.${test}`]: { name: `check_${at}`, arguments: args, config: { severity: 'warn' } },
}))

export const MACRO_PROJECT = {
  'project.yaml': 'name: tiny\n',
  'models/sales.sql': `from (values (1, 'tea', 1.5::double, 'green leaf tea'), (2, 'tea', 1.50, '7'), (3, 'Jam''s - 2', 4.25, ' '), (4, 'rye', null, null))
    as sales(id, kind, price, note)`,
  'models/refunds.sql': `from (values (1, 1.51, 'stale'), (2, 9.00, 'stale'), (7, 2.00, 'torn')) as refunds(id, price, reason)`,
  'models/sales.yml': JSON.stringify({ models: [{ name: 'sales', data_tests: tests }] }),
  ...Object.fromEntries(Object.entries({ ...DBT, ...UTILS }).map(([name, sql]) => [`models/${name}.sql`, sql])),
}
