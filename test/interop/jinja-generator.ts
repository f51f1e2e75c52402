// biome-ignore-all format: a grammar reads best as a table
import { EXPRESSIONS } from './jinja-expressions.ts'

/** The names that the grammar expects to be given. */
export const CONTEXT = {
  n: 4,
  price: 1.49,
  flag: true,
  name: 'Oat Milk',
  numbers: [5, 3, 8],
  words: ['pear', 'Fig', 'apple'],
  row: { id: 9, tag: 'bulk', a: [1], b: 2 },
  rows: [{ id: 2, tag: 'b', more: [1] }, { id: 1, tag: 'A', more: [0] }, { id: 2, tag: 'a', more: [] }],
}

/** `[[` and `]]` stand for the two ends of a tag, with any whitespace control. */
const STATEMENTS = {
  template: [['{{ <any> }}', '{{ <str> }}', '{{ <number> }}', '{{ <list> }}', '{{ <bool> }}', '<body><body><state>', '<body><body><state>', '<macro><body><use><state>']],
  state: [['|{{ a }},{{ b }},{{ c }},{{ n }}<data>']],
  body: [['<statement>', '<statement><statement>', '<data><statement><data>']],
  data: [['', 'x', ' ', '\n', ' y \n ', '\r\n', '\t', '}', '#}', '%}', '{ ', '\u00a0', '\ufeff', '\n\n']],
  value: [['<small>', '<variable>', '<word>', '<variable> ~ <small>', '<any>']],
  statement: [
    [
      '<data>', '{{ <variable> }}', '{{- <value> -}}', '{{+ <value>, <value> }}', '[[ set <variable> = <value> ]]', '[[ set <variable> = <value> ]]', '{#<trim> c {{ <trim>#}',
      '[[ raw <trim>%} {{ a }} {% if <data>[[ endraw ]]', '[[ set a, b = <value>, <value> ]]', '[[ print <value> ]]', '{{ loop is defined }}',
    ],
    [
      '[[ if <value> ]]<body>[[ endif ]]', '[[ if <bool> ]]<body>[[ elif <value> ]]<body>[[ else ]]<body>[[ endif ]]',
      '[[ for <variable> in <items> ]]<pass><pass>[[ endfor ]]', '[[ for <variable> in <items> if <value> ]]<pass>[[ else ]]<body>[[ endfor ]]',
      '[[ for a, b in (<dict>).items() if b ]]<pass>[[ endfor ]]', '[[ for a, (b, c) in [(1, "xy"), (2, [3, 4])] ]]<pass>[[ endfor ]]',
      '[[ for a in [[1, [2]], 3] recursive ]]{{ loop.depth }}{{ loop(a) if a is iterable else a }}<pass>[[ endfor ]]',
      '[[ set <variable> ]]<body>[[ endset ]]', '[[ set <variable> | <text> ]]<body>[[ endset ]]', '[[ filter <text>|replace("x", <value>) ]]<body>[[ endfilter ]]',
      '[[ with <variable> = <value>, c = <value> ]]<body>[[ endwith ]]', '[[ with ]]<body>[[ endwith ]]', '<macro><body><use>',
      '[[ set ns = namespace(t=<int>) ]][[ for a in <ints> if ns.t < 9 ]][[ set ns.t = ns.t + a ]]<pass>[[ endfor ]]{{ ns.t }}{{ ns }}',
      '[[ set a = (<list>)|list ]][[ set b = a ]]{{ a.<listChange> }}[[ do b.<listChange> ]]', '[[ set a = <dict> ]]{{ a.<dictChange> }}[[ do a.<dictChange> ]]',
      '[[ set g = (<list>)|<lazy> ]]{{ g|first }}{{ g|list }}{{ g|list }}', '[[ set j = joiner(<word>) ]][[ set y = cycler(1, 2) ]][[ for a in <items> ]]{{ j() }}{{ y.next() }}[[ endfor ]]{{ y.current }}',
      '<statement><statement>', '{{ <variable> }}', '[[ set <variable> = <value> ]]',
    ],
  ],
  items: [['[1, 2, 2]', 'range(<small>)', '<sized>', '1, 0', 'words']],
  pass: [['<body>', '<body>', '{{ loop.<loopPart> }}', '[[ if <exit> ]][[ break ]][[ endif ]]', '[[ if <exit> ]][[ continue ]][[ endif ]]']],
  exit: [['loop.first', 'loop.last', 'loop.index == 2', '<value>']],
  loopPart: [['index', 'index0', 'revindex', 'revindex0', 'first', 'last', 'length', 'depth0', 'previtem', 'nextitem', 'cycle(1, 2)', 'changed(<variable>)']],
  listChange: [['append(<value>)', 'extend(<sized>)', 'insert(<index>, 9)', 'pop()', 'pop(<index>)', 'remove(<small>)', 'reverse()', 'sort(reverse=<bool>)', 'clear()', 'copy()']],
  dictChange: [['update(<dict>)', 'update(a=<value>)', "pop('a')", 'pop(<scalar>, 0)', 'setdefault(<scalar>, <value>)', 'popitem()', 'clear()']],
  macro: [['[[ macro m(<parameters>) ]]<inside><body><inside>[[ endmacro ]]']],
  parameters: [['', 'a', 'a, b=2', 'a=n, b=a', 'a=b, b=1', 'a, b=[], c=name']],
  inside: [['{{ a }}{{ b }}', '{{ varargs }}', '{{ kwargs }}', '{{ caller() if caller }}', '{{ caller(<value>) if caller is defined }}', '[[ set kwargs = 1 ]]', '']],
  use: [['{{ m(<arguments>) }}', '{{ m(<arguments>)|<text> }}', '[[ call m(<arguments>) ]]<body>[[ endcall ]]', '[[ call(c=0) m(<arguments>) ]]{{ c }}<body>[[ endcall ]]']],
  arguments: [['', '', '<value>', '<value>,', '<value>, <value>', 'a=<value>', '1, b=<value>', '1, a=2', '*<ints>', "**{'a': 1}", 'z=1']],
  trim: [['', '', '-']],
}

const RULES = new Map(Object.entries({ ...EXPRESSIONS, ...STATEMENTS }))
const STRAYS = [...'()[]{},:.|~-+*%=\'" \n', 'not ', ' if ', ' in ', ' is ', '{{', '}}', '{%', '%}', '1', 'e']

/** `count` templates, the same for the same seed. One in eight has a typing slip, to compare what the parsers accept. */
export function generateTemplates(seed, count) {
  let state = Math.imul(seed, 0x9e3779b1)
  const below = (limit) => {
    state = (state + 0x6d2b79f5) | 0
    let mixed = Math.imul(state ^ (state >>> 15), state | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit
  }
  const pick = (options) => options[below(options.length)]
  const expand = (name, depth) => {
    const [leaves, forms] = RULES.get(name)
    const nests = forms && depth > 0 && below(5) > 0
    return pick(nests ? forms : leaves)
      .replace(/\[\[ | \]\]/g, (end) => (end === '[[ ' ? pick(['{% ', '{% ', '{%- ', '{%+ ']) : pick([' %}', ' %}', ' -%}'])))
      .replace(/<(\w+)>/g, (whole, rule) => (RULES.has(rule) ? expand(rule, nests ? depth - 1 - below(2) : depth) : whole))
  }
  const slip = (source) => {
    const characters = [...source]
    characters.splice(below(characters.length), below(2), below(3) > 0 ? pick(STRAYS) : '')
    return characters.join('')
  }
  return Array.from({ length: count }, () => {
    const source = expand('template', 1 + below(3))
    return below(8) === 0 ? slip(source) : source
  })
}
