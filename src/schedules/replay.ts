// A schedule as a text to paste: `1-12-k3f9-4.1-7.2` allows 1 failure and has 12 questions, whose texts have the hash
// k3f9. The answer to question 4 is 1, that to question 7 is 2, and all others are 0.

import type { Answers } from '../combinators/trail.js'
import { badArgument } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { hashText } from '../core/values/equality.js'
import { quote } from '../core/values/show.js'

const digestOf = (questions: readonly string[]): string => (hashText(questions.join('\n')) >>> 0).toString(36)

export function replayOf(failures: number, answers: readonly Pick<Answers, 'question' | 'taken'>[]): string {
  const taken = answers.flatMap(({ taken }, position) => (taken > 0 ? `${position}.${taken}` : []))
  return [failures, answers.length, digestOf(answers.map(({ question }) => question)), ...taken].join('-')
}

/** Gives the answers of a replay, and sees that the questions are still the same. */
export class Replay {
  readonly failures: number
  private readonly length: number
  private readonly digest: string
  private readonly answers: ReadonlyMap<number, number>
  private readonly asked: string[] = []

  constructor(private readonly text: string) {
    if (typeof text !== 'string' || !/^\d+-\d+-\w+(-\d+\.\d+)*$/.test(text))
      throw badArgument('The replay option of checkSchedules', 'the text that a failure printed', text)
    const [failures, length, digest, ...taken] = text.split('-')
    this.failures = Number(failures)
    this.length = Number(length)
    this.digest = digest
    this.answers = new Map(taken.map((pair) => [Number(pair.split('.')[0]), Number(pair.split('.')[1])]))
  }

  choose(question: string, answers: number): number {
    const taken = this.answers.get(this.asked.push(question) - 1) ?? 0
    if (taken >= answers) throw this.misfit()
    return taken
  }

  /** Code that was mended may go on past the point at which it failed. */
  requireFit(): void {
    if (this.asked.length < this.length || digestOf(this.asked.slice(0, this.length)) !== this.digest)
      throw this.misfit()
  }

  private misfit(): ExhaustError {
    const problem = `The replay ${quote(this.text)} no longer fits the code, which now pauses in another way.`
    return new ExhaustError('INVALID', `${problem} Take the option out, to try every schedule again.`)
  }
}
