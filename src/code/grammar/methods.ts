// What the built-in methods do with a text of the input, and with its parts.

import { isRegExp } from '../../core/values/plain-data.js'
import { groupsOf } from '../../derive/leaves/patterns.js'
import { type Arguments, joined } from './operators.js'
import { Character, Parts, Text } from './texts.js'
import { itemsAt, itemsOf, List, only, Position, Table, union, type Value } from './values.js'

/** Follows a call of the functions among `callee`. */
export type Invoke = (callee: readonly Value[], args: Arguments) => Value[]

const KEEPS_TEXT = /^(trim(Start|End|Left|Right)?|to(Locale)?(Lower|Upper)Case|normalize|toString|pad(Start|End))$/
const KEEPS_ITEMS = /^(sort|toSorted|reverse|toReversed|concat|flat|values|slice|splice)$/
const GOES_THROUGH_ITEMS = /^(map|flatMap|forEach|filter|some|every|find(Last)?(Index)?)$/

const isMark = (value: unknown): value is string | RegExp => typeof value === 'string' || isRegExp(value)
const isNumber = (value: unknown): value is number => typeof value === 'number'

/** What a method gives, or `undefined` if it is none of the built-in ones of that receiver. */
export function resultOfMethod(receiver: Value, name: string, args: Arguments, invoke: Invoke): Value[] | undefined {
  if (isRegExp(receiver)) {
    for (const character of only(Character, args[0] ?? [])) character.compareWith(receiver)
    return only(Text, args[0] ?? []).flatMap((text) => text.cut('match', receiver))
  }
  if (receiver instanceof Character) return [receiver]
  if (receiver instanceof Table) return ofMapMethod(receiver, name, args)
  const ofText = receiver instanceof Text ? ofTextMethod(receiver, name, args, invoke) : undefined
  const hasItems = receiver instanceof Text || receiver instanceof Parts || receiver instanceof List
  return ofText ?? (hasItems ? ofListMethod(receiver, name, args, invoke) : undefined)
}

function ofMapMethod(table: Table, name: string, [keys = [], values = []]: Arguments): Value[] | undefined {
  if (name === 'get' || name === 'has') return keys.flatMap((key) => (typeof key === 'string' ? table.get(key) : []))
  if (name === 'set') table.set(keys, values)
  return undefined
}

function ofTextMethod(text: Text, name: string, [first = [], second]: Arguments, invoke: Invoke): Value[] | undefined {
  const marks = first.filter(isMark)
  const cutBy = (mark: string | RegExp): Parts[] => text.cut(isRegExp(mark) ? 'match' : 'split', mark)
  switch (name) {
    case 'split':
      return marks.flatMap((mark): Value[] =>
        mark === '' ? [new List([[text.anyCharacter()]])] : text.cut('split', mark),
      )
    case 'match':
      return marks.flatMap(cutBy).map((parts) => (Object(parts.cut.by).global ? new List([[parts.at(0)]]) : parts))
    case 'matchAll':
      return [new List([marks.flatMap(cutBy)])]
    case 'replace':
    case 'replaceAll':
      for (const parts of marks.flatMap(cutBy)) invoke(second ?? [], groupsIn(parts))
      return [text]
    case 'includes':
    case 'indexOf':
    case 'lastIndexOf':
    case 'search':
      return marks.flatMap(cutBy).map(({ cut }) => {
        text.lookFor(cut)
        return new Position(cut.by)
      })
    case 'startsWith':
    case 'endsWith':
      for (const word of first.filter((mark) => typeof mark === 'string'))
        for (const end of name === 'startsWith' ? text.span(0, word.length) : text.span(-word.length))
          end.compareWith(word)
      return []
    case 'slice':
    case 'substring':
    case 'substr':
      text.isScanned ||= first.length === 0
      return sliceOf(text, first, second, name === 'substr')
    case 'charAt':
    case 'at':
      return first.length === 0
        ? [text.anyCharacter()]
        : first.filter(isNumber).flatMap((position) => itemsAt([text], position))
    case 'charCodeAt':
    case 'codePointAt':
      return first.length === 0 ? [text.anyCharacter()] : []
    case 'get':
      return marks.flatMap((key) => text.field(String(key)))
    default:
      return KEEPS_TEXT.test(name) ? [text] : undefined
  }
}

/** What a function that replaces a match is given. */
function groupsIn(parts: Parts): Arguments {
  const { by } = parts.cut
  return isRegExp(by) ? groupsOf(by).map((_, position) => [parts.at(position)]) : []
}

/** A slice up to a mark is the first piece of a split by it, and one from a mark is the second. */
function sliceOf(text: Text, starts: readonly Value[], ends: readonly Value[] = [], isByLength: boolean): Text[] {
  const piecesOf = (texts: readonly Text[], bounds: readonly Value[], position: number): Text[] => {
    const [bound] = only(Position, bounds)
    return texts.flatMap((each) => (bound ? each.cut('split', bound.mark).map((parts) => parts.at(position)) : each))
  }
  const [from, end] = [starts, ends].map((bounds) => (bounds.length === 1 ? bounds.find(isNumber) : undefined))
  const to = isByLength && end !== undefined ? (from ?? 0) + end || undefined : end
  const pieces = piecesOf(piecesOf([text], starts, 1), ends, 0)
  return from === undefined ? pieces : pieces.flatMap((piece) => piece.span(from, to))
}

function ofListMethod(list: Text | Parts | List, name: string, args: Arguments, invoke: Invoke): Value[] | undefined {
  const [first = [], second = []] = args
  const items = itemsOf([list])
  if (GOES_THROUGH_ITEMS.test(name)) {
    const results = invoke(first, [items])
    if (name.startsWith('find')) return items
    // A function that hands its text on, as one that trims it does, leaves each part at its position.
    return /map$/i.test(name) && !results.some((result) => items.includes(result)) ? [new List([results])] : [list]
  }
  if (name === 'reduce') return union(second, invoke(first, [second, items]))
  if (list instanceof List && (name === 'push' || name === 'unshift')) {
    list.add(args.flat())
    return []
  }
  if (list instanceof List && name === 'join')
    return joined([args[0] ?? [',']]).flatMap((mark) => joined(list.elements, mark))
  if (list instanceof Parts) {
    const position = first.find(isNumber)
    if (name === 'shift') return [list.at(list.shifts++)]
    if (name === 'pop') return [list.at(-1)]
    if (name === 'at' && position !== undefined) return [list.at(position)]
    if (name === 'slice') return [list.from(Math.max(position ?? 0, 0))]
    if (name === 'join') return [list.at(list.shifts)]
  }
  if (name === 'shift' || name === 'pop' || name === 'at') return items
  return KEEPS_ITEMS.test(name) ? [list] : undefined
}
