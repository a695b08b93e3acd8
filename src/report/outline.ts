import { unlessLimited } from '../core/errors/errors.js'
import { formatCount } from '../core/errors/limits.js'
import type { Source } from '../core/exhaust.js'
import { ABSENT, isList } from '../core/spaces/list.js'
import { caveatText } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { isSum } from '../core/spaces/sum.js'
import { pathName } from '../core/values/path.js'
import { cut, show } from '../core/values/show.js'
import { spaceOfSource } from '../derive/exhaust.js'

/** Past so many lines, a part that has been shown is not spelt out again. */
const LINES_IN_FULL = 200

interface Line {
  readonly label: string
  readonly count: string
  readonly remarks: string
}

/**
 * A tree of paths with the count of each, which shows where an explosion comes from.
 * It marks what was sampled or bounded: a run over those parts is no proof.
 * @example
 * console.log(outline(exhaust(t.type({ tags: t.array(t.boolean) }), { maxLength: 2 })))
 */
export function outline(source: Source): string {
  const lines: Line[] = []
  const shown = new Set<Space>()
  const add = (outer: Space, steps: string, indent: string, member = ''): void => {
    const layers = layersOf(outer)
    const space = layers[layers.length - 1]
    const again = lines.length > LINES_IN_FULL && shown.has(space) && space.children().length > 0
    const remarks = [
      ...(countOf(space) === countOf(outer) || isSum(outer) ? [] : [`of ${countOf(space)}`]),
      ...new Set(layers.flatMap(({ caveats }) => caveats.map(caveatText))),
      ...(again ? ['as above'] : []),
    ]
    lines.push({
      label: indent + pathName(steps) + member,
      count: countOf(outer),
      remarks: remarks.join(', ') + chosenValues(space),
    })
    shown.add(space)
    for (const [i, [step, part]] of again ? [] : space.children().entries()) {
      add(part, steps + step, `${indent}  `, isSum(space) && step === '' ? ` (member ${i + 1})` : '')
    }
  }
  add(spaceOfSource(source), '', '')

  const widest = (texts: string[]): number => texts.reduce((width, text) => Math.max(width, text.length), 0)
  const [labels, counts] = [widest(lines.map(({ label }) => label)), widest(lines.map(({ count }) => count))]
  return lines
    .map(({ label, count, remarks }) => `${label.padEnd(labels)}  ${count.padStart(counts)}  ${remarks}`.trimEnd())
    .join('\n')
}

const VALUES_SHOWN = 12

/** The values that the library picked for a leaf, which the caller has not seen anywhere else. */
function chosenValues(space: Space): string {
  if (!isList(space) || !space.caveats.some(({ kind }) => kind === 'edges')) return ''
  const texts = space.values.slice(0, VALUES_SHOWN).map((value) => cut(show(value), 30))
  return `: ${texts.join(', ')}${space.values.length > VALUES_SHOWN ? ', …' : ''}`
}

/** A space and those that it merely wraps, as a filter or an optional key does. They share a line. */
function layersOf(outer: Space): Space[] {
  const layers = [outer]
  for (const layer of layers) {
    const children = layer.children().filter(([step, part]) => step !== '' || part !== ABSENT)
    if (children.length === 1 && children[0][0] === '') layers.push(children[0][1])
  }
  return layers
}

const countOf = (space: Space): string => unlessLimited(() => formatCount(space.count())) ?? '?'
