import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { newEnforcer, newModelFromString, StringAdapter } from 'casbin'
import * as x from 'exhaust-ts'
import { checkTable } from 'exhaust-ts/tables'
import { describe, expect, test } from 'vitest'
import { runVitest, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const fileOf = (text, name = 'table.md') => join(scratch(text === undefined ? {} : { [name]: text }), name)
const outcome = (promise) => promise.catch((error) => error)
const withoutFolder = ({ message }) => message.replaceAll(/\S*run-\w+\//g, '')

const Request = { role: ['guest', 'member', 'admin'], age: x.range(10, 20), locked: x.optionalKey(x.boolean) }
const allowed = ({ role, age, locked }) => role !== 'guest' && age >= 18 && !locked
const against = (text, name, options, outputs = { allowed }) =>
  outcome(checkTable(Request, outputs, fileOf(text, name), options))

const MARKDOWN = `# Who may edit

Adults, unless it is locked.

| # why | Allowed | locked | AGE | role |
| :-- | --- | --- | --: | --- |
| guests | false | * | - | guest |
| minors | FALSE | * | < 18 | |
| locks | **false** | \`true\` | | * |
| the rest | true | absent, false | 18..20 | "member", Admin |
`

const CSV =
  'role,age,locked,allowed\nguest,*,*,false\n*,<= 17,*,false\n*,*,true,false\n"member, admin",>=18,"absent, false",true\n'

describe('a table that means the same passes', () => {
  test.for([
    ['in Markdown, among prose', MARKDOWN, 'a.md'],
    ['with CRLF and a BOM', `\ufeff${MARKDOWN.replaceAll('\n', '\r\n')}`, 'a.md'],
    ['in CSV', CSV, 'a.csv'],
    ['with space after its commas', CSV.replaceAll(/,(?! )/g, ', '), 'a.csv'],
    ['in UTF-16, with tabs', Buffer.from(`\ufeff${CSV.replaceAll(/,(?! )/g, '\t')}`, 'utf16le'), 'a.tsv'],
    [
      'from a spreadsheet',
      '\ufeffRules, 2024;;;;\r\n;;;;\r\nAllowed ;Role;Age;Locked;\r\nFALSE; Guest ;;-;\r\n;;;;\r\nFALSE;;10..17;-;\r\nFALSE;;;TRUE;\r\nTRUE;member, admin;18, 19, 20;;\r\nTRUE;member,admin;> 17;FALSE;\r\n',
      'a.CSV',
    ],
  ])('%s', async ([, text, name]) => {
    expect(await against(text, name)).toEqual({ checked: 99 })
  })

  test('under firstMatch, where rows may disagree', async () => {
    const text = 'role,age,locked,allowed\nguest,*,*,false\n*,*,true,false\n*,>17,*,true\n*,*,*,false\n'
    expect(await against(text, 'a.csv', { firstMatch: true })).toEqual({ checked: 99 })
    expect(withoutFolder(await against(text, 'a.csv'))).toContain(
      'a.csv, line 4: the row says true and line 2 says false',
    )
  })

  test('by a URL, and whatever the order of the keys of a result', async () => {
    const file = pathToFileURL(fileOf('| value | result |\n|-|-|\n| * | { a: 1, b: Set { 1, 2 } } |'))
    expect(await checkTable(x.boolean, () => ({ b: new Set([2, 1]), a: 1 }), file)).toEqual({ checked: 2 })
  })
})

test('differences are grouped by direction, each with its rules and lines', async () => {
  const changed = (request) => (request.role === 'admin' ? request.age >= 19 : allowed(request))
  const error = await against(MARKDOWN, 'a.md', {}, { allowed: changed })
  expect(withoutFolder(error).split('\n')).toEqual([
    'allowed differs from a.md for 4 of 99 values.',
    'The table says true and the code says false, exactly when:',
    '  role="admin" and age=18 and locked in (absent, false)    (line 10)',
    'The table says false and the code says true, exactly when:',
    '  role="admin" and age in (19, 20) and locked=true    (line 9)',
  ])
  expect(error).toMatchObject({
    name: 'CheckError',
    failed: 4,
    checked: 99,
    counterexample: { role: 'admin', age: 18 },
  })
  expect(error.findings.map(({ exact }) => exact)).toEqual([true, true])
})

test('rules about sampled values are not called exact', async () => {
  const error = await outcome(
    checkTable(x.sample(x.range(0, 99), 9), (n) => n > 50, fileOf('value,result\n*,false', 'a.csv')),
  )
  expect([error.message.includes('exactly'), error.findings[0].exact]).toEqual([false, false])
})

test.for([
  [
    CSV.replace('guest,*,*,false\n', ''),
    'CheckError',
    'covers 6 values, exactly when:\n  role="guest" and age in 18..20',
  ],
  [
    CSV.replace('guest', '"guest, gest"'),
    'CheckError',
    'line 2: role is never gest. Its values are "guest", "member", "admin".',
  ],
  [`${CSV}*,> 20,*,true\n`, 'CheckError', 'line 6: the row matches no value.'],
  [
    `${CSV}admin,20,true,true\n`,
    'CheckError',
    'line 6: the row says true and line 4 says false, and both match { role: "admin"',
  ],
  [CSV.replace(/true\n$/, 'yes\n'), 'CheckError', 'The table says yes and the code says true'],
  ['role,allowed\n\n', 'EMPTY', 'has no rows'],
  ['', 'INVALID', 'no table with a column "allowed"'],
  [CSV.replace('locked', 'lokced'), 'INVALID', 'line 1: the column "lokced" is no input or output'],
  [CSV.replace('age', 'role'), 'INVALID', 'two columns "role"'],
  [CSV.replace('"member, admin"', 'member,admin'), 'INVALID', 'line 5: the cell "true" is under no heading'],
  [CSV.replace(',false\n', ',\n'), 'INVALID', 'line 2: the cell "" under "allowed" is empty'],
  [
    CSV.replace('<= 17', '"<= 1,000"'),
    'INVALID',
    'line 3: the cell "<= 1,000" under "age" may have one number or several',
  ],
  [CSV.replace('guest', 'gu"est'), 'INVALID', 'line 2: a quote is out of place'],
  [`role,allowed\n${'*,true\n'.repeat(50_001)}`, 'LIMIT', '50,001 rows'],
])('the table itself is checked: %#', async ([text, kind, problem]) => {
  const error = await against(text, 'a.csv')
  expect([error.code ?? error.name, withoutFolder(error)]).toEqual([kind, expect.stringContaining(problem)])
})

test.for([
  [['guest', 'GUEST'], 'Guest', 'may mean "guest" or "GUEST"'],
  [['-', 'a'], '-', 'may mean any value, or the text'],
  [[1, 5, 1.5], '1,5', 'may have one number or several'],
])('a cell that may mean two things is refused: %j', async ([values, cell, problem]) => {
  const error = await outcome(checkTable(values, () => 1, fileOf(`| value | result |\n|-|-|\n| ${cell} | 1 |`)))
  expect([error.code, error.message]).toEqual(['INVALID', expect.stringContaining(problem)])
})

test('a Markdown table that an empty line has cut in two is refused', async () => {
  expect((await against(MARKDOWN.replace('| locks', '\n| locks'))).message).toContain(
    'line 10: this row is in no table',
  )
})

describe('the file that is written', () => {
  const Job = x.union({ state: ['idle'] }, { state: ['busy'], late: x.boolean })
  const source = x.exhaust({ job: Job, roles: x.setOf(['dev', 'admin']), note: x.optionalKey(['a|b']) })
  const alarm = ({ job, roles, note }) => job.late === true && !roles.has('admin') && note === undefined

  // Users store this text.
  test('has no padding, spells out absent, keeps tags, and says what a Set holds', async () => {
    const file = fileOf()
    await checkTable(
      source.filter(({ roles }) => roles.size < 2),
      { alarm },
      file,
      { update: true },
    )
    expect(readFileSync(file, 'utf8')).toMatchInlineSnapshot(`
      "<!-- Generated by exhaust-ts. Delete this line to keep the table by hand. -->

      Combinations that the source rules out may match any row.

      | job.state | job.late | roles has "dev" | roles has "admin" | note | alarm |
      | --- | --- | --- | --- | --- | --- |
      | * | absent, false | * | * | * | false |
      | * | * | * | * | "a\\|b" | false |
      | * | * | * | true | * | false |
      | "busy" | true | * | false | absent | true |
      "
    `)
    expect((await outcome(checkTable(source, { alarm: () => false }, file))).message).toContain('roles lacks "admin"')
  })

  test('is not written unasked, nor if it agrees, nor over what a person wrote', async () => {
    const file = fileOf()
    expect([(await outcome(checkTable(source, { alarm }, file))).code, existsSync(file)]).toEqual(['INVALID', false])
    await checkTable(source, { alarm }, file, { update: true })
    const annotated = `${readFileSync(file, 'utf8')}\nA note.\n`
    writeFileSync(file, annotated)
    await checkTable(source, { alarm }, file, { update: true })
    expect(readFileSync(file, 'utf8')).toBe(annotated)

    const byHand = annotated.replace(/.*\n/, '')
    writeFileSync(file, byHand)
    await expect(checkTable(source, { alarm: () => false }, file, { update: true })).rejects.toThrow(x.CheckError)
    expect(readFileSync(file, 'utf8')).toBe(byHand)
  })

  test.for([
    ['a', 'A'],
    [5, '5'],
    [0, -0],
  ])('tells the result %j from one that is written much like it', async ([before, after]) => {
    const file = fileOf()
    await checkTable(x.boolean, () => before, file, { update: true })
    await expect(checkTable(x.boolean, () => after, file)).rejects.toThrow(x.CheckError)
  })
})

test('what format() writes is read, whatever the texts', async () => {
  const texts = [
    '',
    ' a',
    'a',
    'A',
    '*',
    '-',
    'absent',
    'true',
    '1',
    '=1',
    "'",
    '"',
    'a, b',
    'a|b',
    '\\',
    '`',
    '<b>',
    'a@b.c',
    '\n',
    '日本',
  ]
  const source = { 'a.b': x.optionalKey([...texts, 1, 2, 3, -1, 0.5, 2n, true, null]), result: [[], [1], new Date(0)] }
  const output = (value) => texts[JSON.stringify(String(value['a.b'])).length + Number(value.result.length === 1)]
  const table = x.truthTable(source, output)
  for (const each of [table, table.minimize()])
    for (const [format, name] of [
      ['markdown', 'a.md'],
      ['csv', 'a.csv'],
    ])
      expect(await checkTable(source, output, fileOf(each.format(format), name))).toEqual({ checked: 87 })
  const file = fileOf()
  for (const update of [true, false]) await checkTable(source, output, file, { update })
})

test('an async policy of casbin is checked against its table', async () => {
  const model = newModelFromString(`
    [request_definition]
    r = sub, obj, act
    [policy_definition]
    p = sub, obj, act
    [role_definition]
    g = _, _
    [policy_effect]
    e = some(where (p.eft == allow))
    [matchers]
    m = g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act`)
  const policy = 'p, reader, doc, read\np, editor, doc, write\np, admin, log, read\ng, editor, reader\ng, admin, editor'
  const enforcer = await newEnforcer(model, new StringAdapter(policy))
  const requests = { who: ['reader', 'editor', 'admin'], what: ['doc', 'log'], action: ['read', 'write'] }
  const may = ({ who, what, action }) => enforcer.enforce(who, what, action)
  const file = fileOf(
    'who,what,action,may\n*,doc,read,true\n"editor, admin",doc,write,true\nadmin,log,read,true\n*,*,*,false',
    'a.csv',
  )

  expect(await checkTable(requests, { may }, file, { firstMatch: true })).toEqual({ checked: 12 })
  await enforcer.addGroupingPolicy('reader', 'editor')
  const error = await outcome(
    checkTable(requests, { may: (request) => () => may(request) }, file, { firstMatch: true }),
  )
  expect(error.rules).toEqual([{ who: ['reader'], what: ['doc'], action: ['write'] }])
})

test('testTable writes its file when vitest would write a snapshot', async () => {
  const folder = scratch({
    'sub/policy.test.js': `
      import { testTable } from 'exhaust-ts/vitest'
      testTable([1, 2, 3], 'big.md')('big', { big: async (n) => n > process.env.LIMIT })
      if (process.env.CI) testTable([1], new URL('hangs.md', import.meta.url))('hangs', () => new Promise(() => {}))`,
    'sub/hangs.md': '',
  })
  const run = async (env, args) => (await runVitest(folder, { env, args, config: { testTimeout: 1000 } })).tests
  expect(await run({ LIMIT: '1', CI: 'true' })).toMatchObject([
    { failure: expect.stringContaining('found no table') },
    { failure: expect.stringContaining('The case 1 timed out') },
  ])
  expect(await run({ LIMIT: '1' })).toMatchObject([{ status: 'passed' }])
  expect(await run({ LIMIT: '2' })).toMatchObject([
    { failure: expect.stringMatching(/big differs from big.md.*value=2.*vitest -u/s) },
  ])
  expect(await run({ LIMIT: '2' }, ['-u'])).toMatchObject([{ status: 'passed' }])
  expect(readFileSync(join(folder, 'sub/big.md'), 'utf8')).toContain('| 1, 2 | false |')
})
