// biome-ignore-all format: a grammar reads best as a table

/**
 * A grammar of Jinja expressions, by the type they usually have. `<name>` stands for a rule.
 * Each rule lists its leaves, then the forms that nest.
 */
export const EXPRESSIONS = {
  int: [
    ['0', '1', '2', '3', '7', '-1', '-3', '10', '255', '1_000', '0x1f', '0b11', '9007199254740993', 'n', 'true', 'False', 'row.id'],
    [
      '<int> <math> <int>', '(<int> <math> <int>)', '-<int>', '+<int>', '(<int>) ** <small>', '(<sized>)|length', '(<scalar>)|int',
      '(<numeral>)|int(<small>, <base>)', '(<numeral>)|int', '(<ints>)|sum', '(<ints>)|<pick>', '(<int>)|abs', '(<int>)|round(<index>)',
      '(<str>).<find>(<word>)', '(<str>).<find>(<word>, <index>)', '(<str>).<find>(<word>, <index>, <index>)', '(<str>)|wordcount',
      '(<ints>).count(<small>)', '(<ints>).index(<small>, <index>)', "rows|sum(attribute='id', start=<number>)", '(<ints>)[<index>]',
    ],
  ],
  float: [
    ['0.0', '1.0', '0.5', '2.5', '1.5', '0.1', '2.675', '-0.0', '-7.25', '1e3', '1e16', '1.5e-7', '0.0001', '123456789.125', '99.995', 'price'],
    [
      '<number> <math> <float>', '(<float> <math> <number>)', '<int> / <int>', '(<scalar>)|float', '(<numeral>)|float', '(<float>)|round',
      '(<float>)|round(<index>)', "(<number>)|round(<index>, 'floor')", "(<number>)|round(<small>, method='ceil')", '(<float>)|abs',
      '-<float>', '(<number>) ** <index>', '[<float>, <number>, <float>]|sum',
    ],
  ],
  str: [
    [
      "''", "'a'", '"B"', "'a b  c'", "' pad '", "'x,y,,z'", '"it\'s"', "'say \"hi\"'", "'\\d+\\.'", "'l1\\nl2\\n\\n l3'", "'\\tt\\\\'", "'éÀß'",
      "'a😀b'", "'\\x41\\u00e9\\101\\0'", "'<b>&'", "'a' \"b\"", "'}} %} #}'", "'hello wORLD-x (y)'", "'-12'", "'\\xa0x\\x1c\\ufeff'", "'ΑΣ'", 'name', 'row.tag',
    ],
    [
      '<any> ~ <any>', '<str> + <str>', '(<str>) * <index>', '(<str>)[<slice>]', '(<str>)[<index>]', '(<str>).<case>()', '(<any>)|<text>',
      '(<str>)|<text>', '(<str>).<strip>()', '(<str>).<strip>(<word>)', '(<str>)|trim(<word>)', '(<str>).replace(<word>, <str>)',
      '(<str>).replace(<word>, <word>, <index>)', '(<any>)|replace(<word>, <scalar>)', '(<str>)|replace(<word>, <word>, count=<index>)',
      '(<word>).join(<strs>)', '(<list>)|join(<word>)', "rows|join(', ', attribute=<path>)", '(<str>).<pad>(<width>)', "(<str>).<pad>(<width>, '*')",
      '(<str>).zfill(<width>)', '(<str>).expandtabs(<small>)', '(<str>)|center(<width>)', '(<str>)|indent', '(<str>)|indent(<small>, <bool>, <bool>)',
      '(<str>)|indent(<word>, blank=true)', '(<str>)|truncate(<width>, <bool>, <word>, <small>)', '(<any>)|tojson', '(<any>)|tojson(<small>)',
      '(<str>).removeprefix(<word>)', '(<str>).removesuffix(<word>)', '(<str>)|<pick>', '(<str>)|reverse', '(<dict>)|urlencode',
      "'%<flag><percent>|' % (<number>,)", "'%<flag>s|%<flag>r' % (<any>, <any>)", "'%s%%' % <any>", "'%(a)s %(b)<flag>d' % <dict>",
      "'%<flag><percent>'|format(<number>)", "'%*d%c' % (<index>, <int>, 65)", "'%(k)s'|format(k=<any>)", "'{} {{}} {!r}'.format(<any>, <any>)",
      "'{1}{0}{k}'.format(<any>, <any>, k=<any>)", "'{:<align><spec>}'.format(<number>)", "'{:<align><width><precision>}'.format(<scalar>)",
      "'{0[a]}{0.b}{1[0]}'.format(<dict>, <list>)", "'{:{}}'.format(<scalar>, <width>)", "'{a}'.format_map(<dict>)",
    ],
  ],
  bool: [
    ['true', 'false', 'True', 'flag'],
    [
      '<number> <order> <number>', '<str> <order> <str>', '<any> == <any>', '<any> != <any>', '<int> <order> <int> <order> <int>',
      '(<ints>) <order> (<ints>)', 'not <any>', '<any> in <sized>', '<word> not in <str>', '<small> in <ints>', '<any> is <test>', '(<any>) is not <test>',
      '<int> is divisibleby <small>', '<any> is eq(<any>)', '<scalar> is in <list>', '<int> is gt <int>', '(<any>) is sameas <singleton>',
      '(<str>).<is>()', '(<str>).startswith(<word>)', '(<str>).endswith((<word>, <word>), <index>)', '<bool> and <bool> or <bool>',
    ],
  ],
  ints: [
    ['[]', '[1, 2, 3]', '[3, 1, 2, 1,]', '(2, 0)', '(1,)', '()', 'range(3)', 'range(7, 0, -2)', 'numbers'],
    [
      '[<int>, <number>]', 'range(<index>, <width>)', '(<ints>)[<slice>]', '(<ints>)|list + [<int>]', '(<ints>) * <index>', '(<ints>)|sort(<bool>)',
      '(<ints>)|<lazy>|list', "(<ints>)|select('odd')|list", "(<ints>)|reject('>', <int>)|list", "rows|map(attribute='id')|list", "(<strs>)|map('length')|list",
    ],
  ],
  strs: [
    ["['b', 'A', 'a', 'C']", "('x', '')", 'words'],
    [
      '[<str>, <str>]', '(<str>).<split>()', '(<str>).<split>(<word>)', '(<str>).<split>(<word>, <index>)', '(<str>).<split>(none, maxsplit=<small>)',
      '(<str>).splitlines(<bool>)', '(<str>).partition(<word>)', '(<str>).rpartition(<word>)', '(<str>)|list', "(<list>)|map('<text>')|list",
      '(<strs>)|sort(case_sensitive=<bool>, reverse=<bool>)', '(<strs>)|unique(<bool>)|list', "(<strs>)|map('replace', <word>, <word>)|list",
    ],
  ],
  list: [
    ['<ints>', '<strs>', 'rows'],
    [
      '<ints>', '<strs>', '[<any>, <any>]', '(<any>, <any>)', '(<sized>)|<lazy>|list', '(<list>)[<slice>]', '<list> + <list>', '(<dict>).<view>()',
      '(<dict>).<view>()|list', '(<dict>)|dictsort', "(<dict>)|dictsort(by='value', reverse=<bool>)", '(<dict>)|items|list', '(<list>)|batch(<small>)|list',
      '(<list>)|batch(<small>, <scalar>)|list', '(<list>)|slice(<index>, <scalar>)|list', 'rows|groupby(<path>)', "rows|groupby(<path>, default='z')|map(attribute='grouper')|list",
      'rows|sort(attribute=<path>)', "rows|sort(attribute='tag,id', reverse=true)", 'rows|selectattr(<path>)|list', "rows|rejectattr(<path>, '<test>')|list",
      "rows|selectattr(<path>, 'equalto', <scalar>)|list", 'rows|map(attribute=<path>, default=<scalar>)|list', 'rows|unique(attribute=<path>)|list',
      'zip(<sized>, <sized>)|list', '(<list>)|<lazy>', '(<list>)|sort',
    ],
  ],
  dict: [
    ['{}', "{'a': 1, 'b': 2}", "{'b': 'x', 'a': {'c': none}, 'items': 3,}", "{2: 'i', 1: 'j', 1.0: 'f', true: 't'}", 'row'],
    ["{<scalar>: <any>, 'a': <any>}", 'dict(a=<any>, b=<int>)', 'dict(<dict>, z=1)', 'dict(zip(<strs>, <ints>))', '(<dict>).copy()', 'dict(**<dict>)', '{(1, <small>): <any>}'],
  ],
  any: [
    ['<int>', '<str>', '<float>', '<list>', '<dict>', 'none', 'missing', '<variable>'],
    [
      '<int>', '<str>', '<float>', '<bool>', '<list>', '<dict>', '<int>', '<str>', '<str>', '<list>', '<any> if <any> else <any>', '(<any> if <bool>)',
      '<any> and <any>', '<any> or <any>', '(<any>)|default(<any>)', '(<any>)|d(<scalar>, true)', '(<dict>).a', '(<dict>)[<scalar>]', '(<any>).nothing',
      '(<dict>).get(<scalar>)', "(<dict>).get('a', <any>)", '(<list>).0', '(<list>)[<index>]', '(<sized>)|<pick>', 'rows|max(attribute=<path>)',
      '<any> <math> <any>', '(<any>)[<any>]', "(<dict>)|attr('a')", '(<any>)|<filter>', '(<any>)|<filter>(<scalar>)', '(<any>)|<filter>|list',
    ],
  ],
  number: [['<int>', '<float>']],
  scalar: [['<int>', '<str>', '<float>', '<word>', 'none', 'missing']],
  sized: [['<str>', '<list>', '<dict>', '<list>', 'missing']],
  variable: [['a', 'b', 'c', 'n', 'name']],
  small: [['0', '1', '2', '3']],
  index: [['0', '1', '2', '5', '-1', '-2', '-9']],
  width: [['0', '3', '6', '7', '12']],
  base: [['0', '2', '10', '16', '36', '1']],
  word: [["'a'", "'b'", "' '", "','", "''", "'ab'", "'x'", "'😀'", "'l'"]],
  numeral: [["'12'", "' -7 '", "'1.9'", "'1e2'", "'0x1F'", "'0b11'", "'010'", "'1_0'", "'1__0'", "'.5'", "'5.'", "'+3'", "'z'", "''"]],
  singleton: [['none', 'true', 'false']],
  slice: [[':', '<index>:', ':<index>', '<index>:<index>', '::-1', '<index>:<index>:<index>', '::2', 'none:']],
  path: [["'id'", "'tag'", "'more.0'", "'absent'"]],
  math: [['+', '-', '*', '/', '//', '%', '+', '-']],
  order: [['<', '<=', '>', '>=', '==', '!=']],
  find: [['find', 'rfind', 'count', 'index', 'rindex']],
  case: [['upper', 'lower', 'title', 'capitalize', 'swapcase']],
  strip: [['strip', 'lstrip', 'rstrip']],
  split: [['split', 'rsplit']],
  pad: [['center', 'ljust', 'rjust']],
  view: [['keys', 'values', 'items']],
  is: [['isalpha', 'isalnum', 'isdigit', 'isspace', 'islower', 'isupper', 'istitle', 'isidentifier', 'isascii', 'isnumeric', 'isprintable']],
  text: [['upper', 'lower', 'title', 'capitalize', 'trim', 'string', 'e', 'safe', 'forceescape', 'urlencode']],
  pick: [['first', 'last', 'min', 'max']],
  lazy: [['reverse', 'unique', 'select', 'reject']],
  filter: [['<text>', '<pick>', '<lazy>', 'abs', 'batch', 'center', 'count', 'dictsort', 'float', 'format', 'groupby', 'indent', 'int', 'items', 'join', 'list', 'map', 'round', 'slice', 'sort', 'sum', 'tojson', 'truncate', 'wordcount']],
  test: [['defined', 'undefined', 'none', 'boolean', 'true', 'false', 'integer', 'float', 'number', 'string', 'mapping', 'iterable', 'sequence', 'callable', 'escaped', 'lower', 'upper', 'odd', 'even']],
  flag: [['', '', '5', '-6', '07', '+', ' ', '#', '.2', '+08.3', '.0']],
  percent: [['d', 'i', 'f', 'e', 'g', 'G', 'x', 'X', 'o', 's']],
  align: [['', '', '<', '>', '*^', '0>', '=']],
  precision: [['', '', '.0', '.1', '.3', '.17']],
  spec: [['<sign><width><group><precision><style>', '<sign><group><precision><style>', '0<width><precision><style>', '#<width><style>']],
  sign: [['', '', '+', ' ', '-']],
  group: [['', '', ',', '_']],
  style: [['', 'd', 'f', 'f', 'e', 'g', '%', 'x', 'b']],
}
