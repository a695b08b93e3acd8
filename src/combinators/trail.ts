import { ExhaustError } from '../core/refusals/errors.js'
import { counted, overLimit } from '../core/refusals/limits.js'

/** One choice on a path: what was asked, how many answers there are, and which is taken. */
interface Step {
  readonly question: string
  readonly answers: number
  readonly taken: number
}

/** A path, as its last step and the path before it. Paths share their beginnings, so keeping one is cheap. */
export interface Route extends Step {
  readonly before: Route | undefined
}

/** One run of a body that makes choices. It follows `planned`, then takes the first answer to each new question. */
export class Trail {
  private readonly planned: Route[] = []
  private depth = 0
  /** The path so far. */
  path: Route | undefined

  constructor(
    plan: Route | undefined,
    private readonly limit: number,
  ) {
    for (let step = plan; step; step = step.before) this.planned.push(step)
  }

  choose(question: string, answers: number): number {
    if (++this.depth > this.limit) {
      const advice = 'Make sure that it stops choosing or, if it does, raise the limit with the option { limit }.'
      throw overLimit(`A body made ${counted(this.depth, 'choice')} on one path`, this.limit, advice)
    }
    const step = this.planned.pop() ?? { question, answers, taken: 0, before: this.path }
    if (step.question !== question || step.answers !== answers) {
      throw strayed(`asked ${question} with ${counted(answers, 'answer')} as choice ${this.depth}`, step)
    }
    this.path = step
    return step.taken
  }

  /** Ends the run, and gives the plan of the next, if any: the last choice that has answers left takes its next. */
  finish(): Route | undefined {
    const skipped = this.planned.pop()
    if (skipped) throw strayed(`ended after ${counted(this.depth, 'choice')}`, skipped)
    let step = this.path
    while (step && step.taken + 1 >= step.answers) step = step.before
    return step && { question: step.question, answers: step.answers, taken: step.taken + 1, before: step.before }
  }
}

function strayed(what: string, expected: Step): ExhaustError {
  return new ExhaustError(
    'NONDETERMINISTIC',
    `The body ${what}, but on the same path it had asked ${expected.question} with ${counted(expected.answers, 'answer')}. ` +
      'What it asks may depend only on its earlier choices, not on time, chance or other runs.',
  )
}
