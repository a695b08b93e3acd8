import { inspect } from 'node:util'
import { parse } from 'csv-parse/sync'
import * as x from 'exhaust-ts'
import fc from 'fast-check'
import * as t from 'io-ts'
import { marked } from 'marked'
import { describe, expect, test } from 'vitest'
import { keyOf, refusal } from '../support/laws.js'
import { cellAt } from '../support/paths.js'
import { anyTree, forAll } from '../support/trees.js'

const { absent, truthTable } = x
const lines = (...texts) => texts.join('\n')

describe('columns and rows', () => {
  test('a column for each path, then the outputs', () => {
    const Mode = t.union([t.type({ kind: t.literal('idle') }), t.partial({ late: t.undefined })])
    const table = truthTable({ mode: Mode, pair: x.tuple(x.unit, x.named({ one: () => 1 })) }, (v) => v.pair[1])
    expect(table.columns).toEqual(['mode.kind', 'mode.late', 'pair[0]', 'pair[1]', 'result'])
    expect(table.rows).toEqual([
      ['idle', absent, undefined, 'one', 1],
      [absent, absent, undefined, 'one', 1],
      [absent, undefined, undefined, 'one', 1],
    ])
  })

  test('a container has a column only where its contents do not tell', () => {
    const columnsOf = (source) => truthTable(source, () => 0).columns.slice(0, -1)
    expect(columnsOf(t.partial({ o: t.type({ a: t.null }) }))).toEqual(['o.a'])
    expect(columnsOf(t.partial({ o: t.partial({ a: t.null }) }))).toEqual(['o', 'o.a'])
    expect(columnsOf(x.arrayOf(x.boolean, { max: 2 }))).toEqual(['[0]', '[1]'])
    expect(columnsOf(x.bitset(3))).toEqual(['[0]', '[1]', '[2]'])
    expect(columnsOf(x.nullable(x.flags('value')))).toEqual(['(value)', 'value'])
    expect(columnsOf(x.boolean.map((on) => ({ on })))).toEqual(['on'])
    expect(String(truthTable(t.type({}), () => 0))).toContain('{}    | 0')
  })

  test('an Option is one cell unless it holds a container, whichever comes first', () => {
    const { columns, rows } = truthTable({ o: x.option(x.union(x.tuple(x.unit), x.literal(1))) }, () => 0)
    expect(columns).toEqual(['o', 'o._tag', 'o.value[0]', 'result'])
    expect(rows.map(([cell]) => cell)).toEqual([{ _tag: 'None' }, {}, { _tag: 'Some', value: 1 }])
  })

  test('each function gets a fresh value, and a throw is shown in its cell', () => {
    const table = truthTable(x.bitset(1), { pop: (bits) => bits.pop(), first: ([bit]) => bit || JSON.parse('') })
    expect(table.rows).toEqual([
      [false, false, 'throws SyntaxError: Unexpected end of JSON input'],
      [true, true, true],
    ])
  })

  test('cycles and throwing getters in the source do no harm', () => {
    const loop = {
      get bad() {
        throw new Error('no')
      },
    }
    loop.self = loop
    expect(truthTable([loop], () => 1).format('csv')).toBe(
      'bad,self,result\r\n[Unreadable],"{ bad: [Unreadable], self: [Circular] }",1\r\n',
    )
  })

  test.for([
    ['EMPTY', () => truthTable([], String)],
    ['LIMIT', () => truthTable(x.bitset(20), String)],
    ['LIMIT', () => truthTable(x.boolean, String, { limit: 1 })],
    ['INVALID', () => truthTable(x.boolean, {})],
    ['INVALID', () => truthTable(x.boolean, { a: 1 })],
    ['INVALID', () => truthTable(x.boolean, async () => 1)],
    ['INVALID', () => truthTable(x.boolean, String).format('html')],
    [
      'NONDETERMINISTIC',
      () =>
        truthTable(
          x.boolean.map(() => 0),
          () => Symbol('new'),
        ).minimize(),
    ],
  ])('%s', ([code, work]) => {
    expect(refusal(work).code).toBe(code)
  })
})

test('random tables: rows hold the cells of each value, and a minimized table gives the same outputs', () => {
  const small = anyTree.filter(({ model }) => model.length > 0 && model.length < 200)
  forAll([small, fc.infiniteStream(fc.nat(2))], 200, ({ build, model }, dice) => {
    const outputs = new Map(model.map((v) => [keyOf({ v }), dice.next().value]))
    const table = truthTable({ v: build() }, (value) => outputs.get(keyOf(value)))
    const paths = table.columns.slice(0, -1)
    expect(table.rows.map(keyOf)).toEqual(
      model.map((v) => keyOf([...paths.map((path) => cellAt({ v }, path)), outputs.get(keyOf({ v }))])),
    )

    const { columns, rows } = table.minimize()
    expect(columns).toEqual(table.columns)
    for (const row of table.rows) {
      const matching = rows.filter((cells) =>
        paths.every((_, c) => cells[c] === '*' || cells[c].map(keyOf).includes(keyOf(row[c]))),
      )
      expect(new Set(matching.map((cells) => cells.at(-1)))).toEqual(new Set([row.at(-1)]))
    }
  })
})

// Users store these texts.
describe('formats', () => {
  const source = x.record({ age: x.range(0, 4) }, { role: x.literal('*', 'b') })
  const table = truthTable(source, { adult: (v) => v.age > 2 && v.role !== undefined }).minimize()

  test('text', () => {
    const text = lines(
      'age  | role     | adult',
      '-----+----------+------',
      '0..2 | *        | false',
      '*    |          | false',
      '3, 4 | "*", "b" | true',
    )
    expect([table.format(), table.format('text'), String(table), inspect(table), String(table.minimize())]).toEqual(
      new Array(5).fill(text),
    )
    expect(table.rows).toEqual([
      [[0, 1, 2], '*', false],
      ['*', [absent], false],
      [[3, 4], ['*', 'b'], true],
    ])
  })

  test('markdown', () => {
    expect(table.format('markdown')).toBe(
      lines(
        '| age  | role      | adult |',
        '| ---- | --------- | ----- |',
        '| 0..2 | *         | false |',
        '| *    |           | false |',
        '| 3, 4 | "\\*", "b" | true  |',
      ),
    )
  })

  test('csv', () => {
    expect(table.format('csv')).toBe('age,role,adult\r\n0..2,*,false\r\n*,,false\r\n"3, 4","""*"", ""b""",true\r\n')
  })

  test('wide characters and emoji line up', () => {
    const widths = { 日本語: 6, '👍🏽': 2, '👨‍👩‍👧': 2, '🇯🇵': 2, '❤️': 2, '🫠': 2, 'e\u0301': 1, ｶﾅ: 2, 한글: 4 }
    const body = String(truthTable(Object.keys(widths), () => 0))
      .split('\n')
      .slice(2)
    expect(body).toEqual(Object.entries(widths).map(([text, width]) => `"${text}"${' '.repeat(6 - width)} | 0`))
  })

  const hostile = [
    'a|b',
    'a\\|b\\',
    'x\ny',
    '`code`',
    '<img src=x onerror=1>',
    '**b** _i_ ~~s~~ snake_case',
    '[a](b) ![c]',
    '&amp; $x$',
    'https://a.example/_x_ www.a.example a@b.example',
    'q"uo,te',
  ]

  test('Markdown keeps values and headers as text', () => {
    const [parsed, ...rest] = marked.lexer(truthTable(hostile, { '<b>|\n`': () => 1 }).format('markdown'))
    const textOf = ({ tokens }) =>
      tokens
        .filter(({ raw }) => raw !== '<!---->')
        .map((token) => (['text', 'escape'].includes(token.type) ? token.text : `(${token.type})`))
        .join('')
    expect(rest).toEqual([])
    expect(parsed.header.map(textOf)).toEqual(['value', '<b>|\\n`'])
    expect(parsed.rows.map((row) => row.map(textOf))).toEqual(hostile.map((text) => [JSON.stringify(text), '1']))
  })

  test('CSV keeps strings whole, and makes no formulas', () => {
    const firstColumn = (values) =>
      parse(truthTable(values, () => 1).format('csv'))
        .slice(1)
        .map(([cell]) => cell)
    const formulas = ['=1+1', '+A1', '-A1', '@SUM(A1)', '\tx', '\rx']
    expect(firstColumn(hostile)).toEqual(hostile)
    expect(firstColumn(formulas)).toEqual(formulas.map((text) => `'${text}`))
    expect(firstColumn([-1, '-1', '', 'true', true, -1n])).toEqual(['-1', '"-1"', '""', '"true"', 'true', "'-1n"])
    expect(parse(truthTable({ '=k': x.named({ '@n': () => 1 }) }, { '+out': () => '=x' }).format('csv'))).toEqual([
      ['["=k"]', "'+out"],
      ["'@n", "'=x"],
    ])
  })
})

describe('text that would be false', () => {
  test('a run of integers stops short of a number that is not meant', () => {
    const lines = (values, test) => x.truthTable(values, test).minimize().format('csv').split('\r\n')
    expect(lines([0, 0.5, 1, 1.5, 2], Number.isInteger)[1]).toBe('"0, 1, 2",true')
    expect(lines([0, 1, 2, 2.5, 3], Number.isInteger)[1]).toBe('"0..2, 3",true')
    expect(lines([1, 2, -0, 0], (n) => Object.is(n, -0))[1]).toBe('"0, 1, 2",false')
    expect(() => x.check([0, 0.5, 1, 1.5, 2], (n) => !Number.isInteger(n))).toThrow('value in (0, 1, 2)')
  })

  test('CSV gives different values different fields', () => {
    const results = ['=1', "'=1", "''=1", "'a", '[]', [], 'some(1)', { _tag: 'Some', value: 1 }]
    const fields = x
      .truthTable([...results.keys()], (i) => results[i])
      .format('csv')
      .split('\r\n')
      .slice(1, -1)
    expect(fields.map((line) => line.slice(2))).toEqual([
      "'=1",
      "''=1",
      "'''=1",
      "'a",
      '"""[]"""',
      '[]',
      '"""some(1)"""',
      'some(1)',
    ])
  })

  test('Markdown splits an e-mail address, and nothing else with an @', () => {
    const markdown = x.truthTable(['me@example.com', 'pkg@1.2.3'], () => 1).format('markdown')
    expect(markdown).toContain('"me<!---->\\@example.com"')
    expect(markdown).toContain('"pkg\\@1.2.3"')
  })
})
