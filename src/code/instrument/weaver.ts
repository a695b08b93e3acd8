// Adds probes by inserting text, and never moves or repeats any, so that everything is evaluated once and in its order:
//
//   a < b     (t0 = a) < (t1 = b, p && p.compare(7, t0, t1), t1)
//
// Each function asks once, as it starts, whether a check is watching. If none is, or if the function has been turned into
// text and is run elsewhere, `p` is false and no probe is called.

import * as t from '@babel/types'
import type MagicString from 'magic-string'

const P = '__p'
const COMPARISONS = ['==', '!=', '===', '!==', '<', '<=', '>', '>=']
/** Methods that look for their first argument in what they are called on. */
const SEARCHES =
  /^(includes|indexOf|lastIndexOf|startsWith|endsWith|split|replace|replaceAll|has|get|hasOwnProperty|search|match|test|exec)$/
/** Bundlers replace what is read from these, and a name with a capital may be an enum that only the compiler knows. */
const LEFT_AS_WRITTEN = /^([A-Z]|(process|module|exports|require|globalThis|arguments)$)/

/** The function that is being woven. */
interface Frame {
  readonly counter: number
  /** How many temporaries are in use, and the most that have been. */
  depth: number
  most: number
}

export class Weaver {
  readonly functions: number[] = []
  readonly lines: number[] = []
  sites = 0
  private frame: Frame | undefined
  /** The positions at which a statement starts. A bracket there would continue the line before. */
  private readonly statementStarts = new Set<number>()

  constructor(
    private readonly code: MagicString,
    private readonly handle: string,
  ) {}

  visitProgram(program: t.Program): void {
    this.visit(program, program, '')
  }

  private visit(node: t.Node, parent: t.Node, key: string): void {
    if (
      t.isTSType(node) ||
      t.isTSTypeElement(node) ||
      (t.isFlow(node) && !t.isTypeCastExpression(node)) ||
      t.isDecorator(node)
    )
      return
    if (t.isFunction(node)) this.visitFunction(node)
    // These have no function to keep their temporaries in.
    else if (t.isClassBody(node) || t.isTSEnumDeclaration(node)) this.within(undefined, () => this.visitParts(node))
    else if (!this.frame) this.visitParts(node)
    else {
      const { frame } = this
      const { depth } = frame
      this.weave(node, parent, key)
      this.visitParts(node)
      frame.depth = depth
    }
  }

  private visitParts(node: t.Node, keys = t.VISITOR_KEYS[node.type] ?? []): void {
    for (const key of keys) for (const part of [Reflect.get(node, key)].flat()) if (part) this.visit(part, node, key)
  }

  private within(frame: Frame | undefined, work: () => void): void {
    const outer = this.frame
    this.frame = frame
    work()
    this.frame = outer
  }

  private visitFunction(node: t.Function): void {
    const { body } = node
    const frame = { counter: this.functions.length, depth: 0, most: 0 }
    this.functions.push(frame.counter)
    this.lines.push(0)
    this.within(undefined, () => this.visitParts(node, ['key', 'params']))
    const isBlock = t.isBlockStatement(body)
    if (!isBlock) this.code.prependLeft(endOf(body), ')}')
    this.within(frame, () => this.visit(body, node, 'body'))

    const { handle } = this
    const temporaries = Array.from({ length: frame.most }, (_, i) => `,__t${i}`).join('')
    const start = `var ${P}=typeof ${handle}==="object"&&${handle}.slot.on!==null&&${handle}.slot.on.enter(${handle}.file,${frame.counter})${temporaries};`
    if (isBlock) this.code.appendLeft(body.directives.at(-1)?.end ?? startOf(body) + 1, `;${start}`)
    else this.code.appendLeft(startOf(body), `{${start}return(`)
  }

  private weave(node: t.Node, parent: t.Node, key: string): void {
    if (t.isExpressionStatement(node)) this.statementStarts.add(startOf(node))
    else if (t.isIfStatement(node) || t.isConditionalExpression(node))
      this.branchOn(node.test, this.counter(node.consequent), this.counter(node.alternate ?? node))
    else if (t.isLogicalExpression(node)) this.wrap(node.right, `(${hit(this.counter(node.right))},`, ')')
    else if (t.isForXStatement(node)) this.wrap(node.body, `{${hit(this.counter())};`, '}')
    else if (t.isLoop(node) && node.test) this.branchOn(node.test, this.counter(), this.counter())
    else if (t.isCatchClause(node)) this.code.appendLeft(startOf(node.body) + 1, `${hit(this.counter(node))};`)
    else if (t.isSwitchStatement(node)) this.weaveSwitch(node)
    else if (t.isBinaryExpression(node)) this.weaveBinary(node)
    else if (t.isCallExpression(node) || t.isOptionalCallExpression(node)) this.weaveCall(node)
    else if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node)) this.weaveMember(node, parent, key)
    else if (t.isVariableDeclarator(node) && t.isObjectPattern(node.id) && node.init)
      this.weavePattern(node.id, node.init)
  }

  private branchOn(test: t.Node, whenTrue: number, whenFalse: number): void {
    if (canBeKept(test)) this.keep(test, (value) => [`hit(${value}?${whenTrue}:${whenFalse})`])
  }

  private weaveSwitch({ discriminant, cases }: t.SwitchStatement): void {
    const literals = cases.flatMap(({ test }) =>
      t.isStringLiteral(test) || t.isNumericLiteral(test) ? JSON.stringify(test.value) : [],
    )
    const subject =
      canBeKept(discriminant) && this.keep(discriminant, (value) => [`find(${this.sites++},[${literals}],${value})`])
    for (const each of cases) {
      const { test, consequent } = each
      if (subject && test && !t.isLiteral(test) && canBeKept(test))
        this.keep(test, (value) => [`compare(${this.sites++},${subject},${value})`])
      this.code.appendLeft(consequent.length > 0 ? startOf(consequent[0]) : endOf(each), `${hit(this.counter(each))};`)
    }
  }

  private weaveBinary({ operator, left, right }: t.BinaryExpression): void {
    const saysNothing = (side: t.Node): boolean =>
      t.isUnaryExpression(side, { operator: 'typeof' }) ||
      t.isNullLiteral(side) ||
      t.isIdentifier(side, { name: 'undefined' })
    if (operator === 'in') this.keepBoth(left, right, (key, table) => `find(${this.sites++},${table},${key})`)
    else if (COMPARISONS.includes(operator) && !saysNothing(left) && !saysNothing(right))
      this.keepBoth(left, right, (a, b) => `compare(${this.sites++},${a},${b})`)
  }

  private weaveCall({ callee, arguments: [first, second] }: t.CallExpression | t.OptionalCallExpression): void {
    if (!(t.isMemberExpression(callee) || t.isOptionalMemberExpression(callee)) || !first) return
    const find = (table: string, key: string): string => `find(${this.sites++},${table},${key})`
    const method = nameOf(callee)
    const ownName = t.isIdentifier(callee.object)
      ? callee.object.name
      : t.isMemberExpression(callee.object)
        ? nameOf(callee.object)
        : ''
    if (second && (method === 'hasOwn' || (method === 'call' && /^hasOwn/.test(ownName))))
      this.keepBoth(first, second, find)
    else if (SEARCHES.test(method) && hasPlainObject(callee)) this.keepBoth(callee.object, first, find)
  }

  private weaveMember(node: t.MemberExpression | t.OptionalMemberExpression, parent: t.Node, key: string): void {
    if (key === 'callee' && t.isNewExpression(parent)) this.newCallees.add(startOf(node))
    const isWritten =
      key === 'left' && (t.isAssignmentExpression(parent, { operator: '=' }) || t.isForXStatement(parent))
    if (!hasPlainObject(node) || isWritten || this.newCallees.has(startOf(node))) return
    const { object, property } = node
    if (node.computed && !t.isLiteral(property))
      this.keepBoth(object, property, (table, name) => `find(${this.sites++},${table},${name})`)
    else if (
      key !== 'callee' &&
      !['', 'length'].includes(nameOf(node)) &&
      !t.isThisExpression(object) &&
      !isLeftAsWritten(object) &&
      canBeKept(object)
    )
      this.keep(object, (value) => [`read(${this.sites++},${value},${JSON.stringify(nameOf(node))})`])
  }

  /** In `new a.b.C()`, a bracket after `new` could change what the arguments belong to. */
  private readonly newCallees = new Set<number>()

  private weavePattern({ properties }: t.ObjectPattern, init: t.Expression): void {
    const keys = properties.flatMap((each) =>
      t.isObjectProperty(each) && !each.computed && t.isIdentifier(each.key) ? each.key.name : [],
    )
    if (keys.length > 0 && canBeKept(init) && !isLeftAsWritten(init))
      this.keep(init, (value) => keys.map((key) => `read(${this.sites++},${value},${JSON.stringify(key)})`))
  }

  /** Holds the value of an expression in a temporary, whose name it gives, and calls some probes with it. */
  private keep(node: t.Node, probes: (value: string) => string[] = () => []): string {
    const frame = this.frame ?? { depth: 0, most: 0 }
    const value = `__t${frame.depth++}`
    frame.most = Math.max(frame.most, frame.depth)
    const calls = probes(value).map((probe) => `,${P}&&${P}.${probe}`)
    const [open, close] = t.isSequenceExpression(node) ? '()' : ['', '']
    this.wrap(node, `(${value}=${open}`, `${close}${calls.join('')}${calls.length > 0 ? `,${value}` : ''})`)
    return value
  }

  private keepBoth(first: t.Node, second: t.Node, probe: (first: string, second: string) => string): void {
    if (!canBeKept(first) || !canBeKept(second)) return
    const kept = this.keep(first)
    this.keep(second, (value) => [probe(kept, value)])
  }

  private wrap(node: t.Node, before: string, after: string): void {
    const isFirst = before.startsWith('(') && this.statementStarts.delete(startOf(node))
    this.code.appendRight(startOf(node), isFirst ? ` 0,${before}` : before).prependLeft(endOf(node), after)
  }

  /** A new counter: that of a branch, given the node that it leads to. */
  private counter(branch?: t.Node): number {
    this.lines.push(branch?.loc?.start.line ?? 0)
    return this.functions.push(this.frame?.counter ?? 0) - 1
  }
}

const startOf = ({ start }: t.Node): number => start ?? 0
const endOf = ({ end }: t.Node): number => end ?? 0
const hit = (counter: number): string => `${P}&&${P}.hit(${counter})`

function nameOf({ computed, property }: t.MemberExpression | t.OptionalMemberExpression): string {
  if (t.isStringLiteral(property)) return property.value
  return !computed && t.isIdentifier(property) ? property.name : ''
}

const bare = (node: t.Node): t.Node =>
  t.isParenthesizedExpression(node) ||
  t.isTSAsExpression(node) ||
  t.isTSNonNullExpression(node) ||
  t.isTSSatisfiesExpression(node)
    ? bare(node.expression)
    : node

/** A function or class with no name would take that of the temporary. */
const canBeKept = (node: t.Node): boolean =>
  t.isExpression(node) && !t.isSuper(node) && !t.isFunction(bare(node)) && !t.isClass(bare(node))

/** Brackets around the object of `a?.b.c` would end the chain that `?.` cuts short. */
function hasPlainObject(member: t.MemberExpression | t.OptionalMemberExpression): boolean {
  return t.isMemberExpression(member) || member.optional
}

function isLeftAsWritten(node: t.Node): boolean {
  if (t.isMemberExpression(node)) return isLeftAsWritten(node.object)
  if (t.isCallExpression(node)) return t.isIdentifier(node.callee, { name: 'require' })
  return t.isMetaProperty(node) || (t.isIdentifier(node) && LEFT_AS_WRITTEN.test(node.name))
}
