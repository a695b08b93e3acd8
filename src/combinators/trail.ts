import { ExhaustError } from '../core/errors/errors.js'
import { counted, overLimit } from '../core/errors/limits.js'

/** A path through choices, as its last step and the path before it. Paths share their beginnings, so keeping one is cheap. */
export interface Answers {
  readonly question: string
  readonly answers: number
  readonly taken: number
  readonly before: Answers | undefined
}

/** The steps of a path, from its first. */
export function answersOn(last: Answers | undefined): Answers[] {
  const all: Answers[] = []
  for (let step = last; step; step = step.before) all.push(step)
  return all.reverse()
}

/**
 * The runs of a body that makes choices. A run follows the steps so far, then takes the first answer to each new question.
 */
export class Trail {
  private readonly steps: Answers[]
  private depth = 0

  constructor(
    private readonly limit: number,
    route?: Answers,
  ) {
    this.steps = answersOn(route)
  }

  choose(question: string, answers: number): number {
    const { steps } = this
    if (this.depth === this.limit) {
      const advice = 'Make sure that it stops choosing or, if it does, raise the limit with the option { limit }.'
      throw overLimit(`A body made ${counted(this.depth + 1, 'choice')} on one path`, this.limit, advice)
    }
    if (this.depth === steps.length) steps.push({ question, answers, taken: 0, before: steps.at(-1) })
    const step = steps[this.depth++]
    if (step.question === question && step.answers === answers) return step.taken
    throw strayed(`asked ${question} with ${counted(answers, 'answer')} as choice ${this.depth}`, step)
  }

  /** Ends a run, and gives its answers. */
  finish(): Answers | undefined {
    const { steps, depth } = this
    if (depth < steps.length) throw strayed(`ended after ${counted(depth, 'choice')}`, steps[depth])
    this.depth = 0
    return steps[depth - 1]
  }

  /** The last choice that has answers left takes its next. False once none has. */
  advance(): boolean {
    for (let step = this.steps.pop(); step; step = this.steps.pop()) {
      const { question, answers, taken, before } = step
      if (taken + 1 === answers) continue
      this.steps.push({ question, answers, taken: taken + 1, before })
      return true
    }
    return false
  }
}

function strayed(what: string, expected: Answers): ExhaustError {
  return new ExhaustError(
    'NONDETERMINISTIC',
    `The body ${what}, but on the same path it had asked ${expected.question} with ${counted(expected.answers, 'answer')}. ` +
      'What it asks may depend only on its earlier choices, not on time, chance or other runs.',
  )
}
