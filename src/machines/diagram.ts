import { badArgument } from '../core/errors/arguments.js'
import { counted, overLimit } from '../core/errors/limits.js'
import { oneLine } from '../core/values/show.js'
import { titleOf } from '../report/titles.js'
import { sourcesIn } from './graph.js'
import type { Search } from './search.js'

/** More boxes cannot be read, and more arrows or text are past what Mermaid draws by default. */
const MAX_BOXES = 100
const MAX_ARROWS = 500
const MAX_TEXT = 50_000

const CUT_WARNING =
  'exhaust-ts: maxSteps cuts this diagram short. Its last states have no arrows out, and need not be dead ends.'

/** Mermaid text. States with the same `label` share a box. */
export function diagramOf(search: Search, label: ((state: unknown) => unknown) | undefined): string {
  const boxes = new Map<unknown, { readonly id: string; readonly text: string }>()
  const ids: string[] = []
  for (let state = 0; search.advance(() => state < search.states); state++) {
    const text = label ? label(search.stateAt(state)) : textOf(search.stateAt(state, 'report'))
    if (typeof text !== 'string') throw badArgument('The result of label', 'a string', text)
    const box = boxes.get(label ? text : state) ?? { id: `s${boxes.size}`, text }
    if (boxes.set(label ? text : state, box).size > MAX_BOXES) throw tooLarge(counted(boxes.size, 'state'), MAX_BOXES)
    ids.push(box.id)
  }
  if (search.isCutShort()) console.warn(CUT_WARNING)
  const arrows = new Set<string>()
  for (const [edge, source] of sourcesIn(search).entries()) {
    const target = search.targetOf(edge)
    if (source !== target)
      arrows.add(`${ids[source]} --> ${ids[target]} : ${escaped(textOf(search.actionOf(edge, 'labels')))}`)
    if (arrows.size > MAX_ARROWS) throw tooLarge(counted(arrows.size, 'arrow'), MAX_ARROWS)
  }
  const lines = [
    ...Array.from(boxes.values(), ({ id, text }) => `state "${escaped(text)}" as ${id}`),
    '[*] --> s0',
    ...arrows,
  ]
  const diagram = ['stateDiagram-v2', ...lines].join('\n  ')
  if (diagram.length > MAX_TEXT) throw tooLarge(counted(diagram.length, 'character'), MAX_TEXT)
  return diagram
}

const textOf = (value: unknown): string => (typeof value === 'string' && value !== '' ? value : titleOf(value))

/** All that could be Mermaid's own syntax, Markdown or HTML becomes an entity code. The word `direction` is syntax anywhere. */
const SYNTAX = /[^\p{L}\p{N} ,=.()+'?!/-]|^[ +-]| $|(?<=^\d+)[.)]|(?<=direction) |(?<=-)-|(?<=www)\./giu

const escaped = (text: string): string =>
  (oneLine(text) || ' ').replace(SYNTAX, (character) => `#${character.codePointAt(0)};`)

function tooLarge(count: string, limit: number): Error {
  const advice = 'It cannot be raised. Group the states with diagram({ label }): those with the same label share a box.'
  return overLimit(`The diagram would have at least ${count}`, limit, advice)
}
