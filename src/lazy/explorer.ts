// Goes through a space by what a program reads of it, depth first. For `v => v.a && v.b` over 100 flags:
//
//   run 1   reads a                  a=false             settles 2^99 values
//   run 2   starts with a, reads b   a=true b=false      settles 2^98
//   run 3   starts with a and b      a=true b=true       settles 2^98, and no choice has an option left
//
// The choices that a run starts with stay fixed whether or not it reads them, so the order of reads may change.
import type { Chosen, Part } from '../core/choices/part.js'

/** The point at which a choice was first read. */
export interface Fork {
  readonly choice: Part
  readonly before: Turn | undefined
  /** The options that the filters were proved to forbid there. */
  ruledOut?: Set<number>
}

/** An option taken at a fork. The last turn of a run leads back to all the others. */
export interface Turn {
  readonly fork: Fork
  readonly option: number
  /** False if no allowed value with these choices was found, though none was ruled out either. */
  readonly isSure: boolean
}

/** Says whether the choices made so far leave an allowed value, once `choice` is among them. */
export type Guard = (choice: Part, wasSure: boolean) => 'allowed' | 'impossible' | 'undecided'

/** After so many forbidden options in a row the search pauses, so that a limit or a signal is heeded. */
const RULED_OUT_AT_A_TIME = 1024

/** Thrown through a program that reads a choice at which the search has paused. */
const PAUSED = Symbol('paused')

export class Explorer {
  /** The search has paused among forbidden options. The run stands for no value, and has none to give. */
  isPaused = false
  last: Turn | undefined
  depth = 0
  /** The run has come to a choice with no allowed option, and so stands for no value. */
  isVoid = false
  /** By the id of each choice: its option, and how many options it has taken in all. */
  private readonly options: (number | undefined)[] = []
  private readonly usage: { choice: Part; turns: number }[] = []

  constructor(
    private readonly guard?: Guard,
    private readonly startsSure = true,
  ) {}

  get isSure(): boolean {
    return this.last?.isSure ?? this.startsSure
  }

  readonly optionAt = (choice: Part): number | undefined => this.options[choice.id]

  readonly choose = (choice: Part): number => this.options[choice.id] ?? this.fork(choice)

  /** The last choice that has options left takes its next. False once none has. */
  advance(): boolean {
    this.isVoid = false
    this.isPaused = false
    for (let turn = this.last; turn; turn = this.last) {
      this.last = turn.fork.before
      this.depth--
      if (this.take(turn.fork, turn.option + 1)) return true
    }
    return false
  }

  /** The choices that made the most runs, most first. */
  mostRead(): Part[] {
    return this.usage
      .filter(Boolean)
      .sort((a, b) => b.turns - a.turns)
      .map(({ choice }) => choice)
  }

  private fork(choice: Part): number {
    // An array with a gap of more than a thousand turns into a slow dictionary.
    while (this.options.length <= choice.id) this.options.push(undefined)
    this.usage[choice.id] ??= { choice, turns: 0 }
    if (!this.isVoid && !this.take({ choice, before: this.last }, 0)) this.isVoid = true
    if (this.isPaused) throw PAUSED
    return this.options[choice.id] ?? 0
  }

  /** Takes the first option from `from` on that is not ruled out. */
  private take(fork: Fork, from: number): boolean {
    const { choice } = fork
    for (let option = from; option < choice.options; option++) {
      this.options[choice.id] = option
      const answer = this.guard?.(choice, this.isSure) ?? 'allowed'
      if (answer === 'impossible') {
        fork.ruledOut = (fork.ruledOut ?? new Set()).add(option)
        if (option - from < RULED_OUT_AT_A_TIME) continue
        this.isPaused = this.isVoid = true
      }
      if (this.isPaused) this.options[choice.id] = undefined
      this.last = { fork, option, isSure: answer === 'allowed' }
      this.depth++
      this.usage[choice.id].turns++
      return true
    }
    this.options[choice.id] = undefined
    return false
  }
}

/** The choices up to a turn, first to last. */
export function chosenBy(last: Turn | undefined): Chosen {
  const turns: [Part, number][] = []
  for (let turn = last; turn; turn = turn.fork.before) turns.push([turn.fork.choice, turn.option])
  return new Map(turns.reverse())
}
