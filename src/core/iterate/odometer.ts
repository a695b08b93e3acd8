// Writes a space out as one odometer in JavaScript, with every wheel in a field of `this`.
// Nothing of the user's enters the text but record keys, as JSON strings: values travel in the state.
// For `record({ on: boolean, n: range(1, 3) })`, with the fields given names:
//
//   next()   if (n !== last) { n += step; return true } n = first
//            if (++at < all.length) { on = all[at]; return true } on = all[at = 0]
//   value()  return { on: on, n: n }

import { memoize } from '../memo.js'
import { toDigits } from '../numbers/arithmetic.js'
import { isRecordLayout, type Layout, type RecordLayout } from '../spaces/layout.js'
import { isList, type List } from '../spaces/list.js'
import { isProduct, type Product } from '../spaces/product.js'
import { isRange, type Range } from '../spaces/range.js'
import type { Opener, Space } from '../spaces/space.js'
import { type Conversion, structureOf } from '../spaces/structure.js'
import { isSum, type Sum } from '../spaces/sum.js'
import { identityOf } from '../values/equality.js'
import { Bank } from './bank.js'

/** V8 does not optimise a much longer function. Parts past this many keep cursors of their own. */
const MAX_PARTS_INLINED = 150
/** The most parts of a product that is built by one literal, though its wheels are not written out. */
const MAX_WIDTH = 5000

interface Wheel {
  /** Statements that move on and `return true`, or else go back to the first value and fall through. */
  readonly turn: string
  /** An expression that builds the value. */
  readonly value: string
  /** Appends the wheel's fields, as they are at `start`, to `state`. False if it has no value. */
  place(start: bigint, state: unknown[], opener: Opener): boolean
}

function partsWrittenOut(space: Space): readonly Space[] {
  if (isSum(space)) return space.members
  return isProduct(space) ? space.parts : space.children().map(([, part]) => part)
}

const partsIn: (space: Space) => number = memoize((space) => {
  const parts = partsWrittenOut(space)
  let total = parts.length
  for (const part of parts) if (total <= MAX_PARTS_INLINED) total += partsIn(part)
  return total
})

export class Odometer {
  /** The fields, in the order of the state. */
  readonly fields: string[] = []
  /** Those of them that hold a cursor. */
  readonly cursors = new Set<string>()
  readonly locals: string[] = ['part']
  readonly root: Wheel
  private partsLeft = MAX_PARTS_INLINED

  constructor(space: Space) {
    this.root = this.wheel(space)
  }

  private wheel(whole: Space): Wheel {
    const space = structureOf(whole)
    switch (space.kind) {
      case 'list':
        return !space.owned && space.values.length > 0 ? this.list(space) : this.cursor(space)
      case 'range':
        return space.sort === 'number' ? this.range(space) : this.cursor(space)
      case 'conversion':
        return this.hasRoomFor(1) ? this.conversion(space) : this.cursor(space)
      case 'product':
        if (this.hasRoomFor(space.width)) return this.product(space)
        return this.fields.length === 0 && space.width <= MAX_WIDTH ? this.wideProduct(space) : this.cursor(space)
      case 'sum': {
        // All members are opened at once, so they must be small. They must also be known to have values.
        const fits = space.members.every(({ size }) => size) && partsIn(space) <= this.partsLeft
        return fits ? this.sum(space) : this.cursor(space)
      }
      case 'atom':
      case 'restriction':
      case 'slice':
        return this.cursor(space)
    }
  }

  private hasRoomFor(parts: number): boolean {
    if (parts > this.partsLeft) return false
    this.partsLeft -= parts
    return true
  }

  private field(): string {
    this.fields.push(`this.s${this.fields.length}`)
    return this.fields[this.fields.length - 1]
  }

  private list({ values }: List): Wheel {
    const current = this.field()
    if (values.length === 1) return { turn: '', value: current, place: (_, state) => state.push(values[0]) > 0 }
    const [all, at] = [this.field(), this.field()]
    return {
      turn: `if (++${at} < ${all}.length) { ${current} = ${all}[${at}]; return true } ${current} = ${all}[${at} = 0];`,
      value: current,
      place: (start, state) => state.push(values[Number(start)], values, Number(start)) > 0,
    }
  }

  private range(space: Range): Wheel {
    const [current, first, last, step] = [this.field(), this.field(), this.field(), this.field()]
    return {
      turn: `if (${current} !== ${last}) { ${current} += ${step}; return true } ${current} = ${first};`,
      value: current,
      place: (start, state) =>
        state.push(...[space.first + start * space.step, space.first, space.last, space.step].map(Number)) > 0,
    }
  }

  private conversion(space: Conversion): Wheel {
    const transform = this.field()
    const inner = this.wheel(space.inner)
    return {
      turn: inner.turn,
      value: `(0, ${transform})(${inner.value})`,
      place: (start, state, opener) => state.push(space.transform) > 0 && inner.place(start, state, opener),
    }
  }

  private product(space: Product): Wheel {
    const { layout } = space
    const builder = this.field()
    const parts = space.parts.map((part) => this.wheel(part))
    return {
      turn: parts
        .map(({ turn }) => turn)
        .reverse()
        .join('\n'),
      value: this.built(
        layout,
        builder,
        parts.map(({ value }) => value),
      ),
      place(start, state, opener) {
        const digits = start === 0n ? [] : toDigits(space.radix, start)
        state.push(layout)
        return parts.every((part, i) => part.place(digits[i] ?? 0n, state, opener))
      },
    }
  }

  private wideProduct(space: Product): Wheel {
    const [builder, bank] = [this.field(), this.field()]
    this.cursors.add(bank)
    const fixed = space.parts.map((part) => isRange(part) || (isList(part) && !part.owned))
    const values = fixed.map((isFixed, i) => (isFixed ? `values[${i}]` : `${bank}.wheels[${i}].value()`))
    this.locals.push('values')
    return {
      turn: `if (${bank}.next()) return true;`,
      value: `(values = ${bank}.values, ${this.built(space.layout, builder, values)})`,
      place(start, state, opener) {
        const wheels = space.openParts(start, opener)
        return wheels !== undefined && state.push(space.layout, new Bank(wheels, fixed)) > 0
      },
    }
  }

  /** An expression that makes one value of the parts' `values`. `builder` is the field that holds the layout. */
  private built(layout: Layout, builder: string, values: readonly string[]): string {
    if (isRecordLayout(layout)) return this.record(layout, values)
    const array = `[${layout.backwards ? values.toReversed() : values}]`
    return layout.kind === 'tuple' ? array : `${builder}.build(${array})`
  }

  /** A literal up to the first optional key, and assignments from there on. */
  private record({ keys, optional }: RecordLayout, values: readonly string[]): string {
    const record = `record${this.locals.length}`
    this.locals.push(record)
    const literals = optional.includes(true) ? optional.indexOf(true) : keys.length
    const entries = keys.map((key, i) => {
      const text = JSON.stringify(key)
      if (i < literals) return `${key === '__proto__' ? `[${text}]` : text}: ${values[i]}`
      return `(part = ${values[i]}) !== absent && ${key === '__proto__' ? `setOwn(${record}, ${text}, part)` : `(${record}[${text}] = part)`}`
    })
    return `(${[`${record} = { ${entries.slice(0, literals)} }`, ...entries.slice(literals), record]})`
  }

  private sum(space: Sum): Wheel {
    const at = this.field()
    this.partsLeft -= space.members.length
    const members = space.members.map((member) => this.wheel(member))
    const last = members.length - 1
    const cases = members.map(
      ({ turn }, i) => `case ${i}: ${turn} ${i < last ? `${at} = ${i + 1}; return true;` : `${at} = 0;`}`,
    )
    return {
      turn: `switch (${at}) { ${cases.join('\n')} }`,
      value: `(${members.map(({ value }, i) => (i < last ? `${at} === ${i} ? ${value} : ` : value)).join('')})`,
      place(start, state, opener) {
        const current = space.memberAt(start)
        state.push(current)
        return members.every((member, i) => member.place(i === current ? start - space.offsets[i] : 0n, state, opener))
      },
    }
  }

  private cursor(space: Space): Wheel {
    const cursor = this.field()
    this.cursors.add(cursor)
    return {
      // Naming the kind gives each mix of cursors its own code, whose calls then have one target.
      turn: `/* ${space.kind} ${identityOf(space.constructor)} */ if (${cursor}.next()) return true;`,
      value: `${cursor}.value()`,
      place(start, state, opener) {
        const opened = opener(space, start)
        return opened !== undefined && state.push(opened) > 0
      },
    }
  }
}
