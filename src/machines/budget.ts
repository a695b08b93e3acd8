import { counted, limits, overLimit, scanLimitNow } from '../core/errors/limits.js'

/** States up to this size are bounded by their number alone. */
const WORDS_OF_A_SMALL_STATE = 32
const WORDS_A_STATE_ALLOWED = 10
const WORDS_A_MEGABYTE = 2 ** 17

const BOUND_IT = 'bound the search with maxSteps, or let key leave out what does not matter.'

/** What a search may take, in states, memory and steps. */
export class Budget {
  private wordsOfLargeStates = 0

  constructor(private readonly limit: number) {}

  tooManyStates(): Error {
    const advice = `Raise it with the option { limit }, ${BOUND_IT}`
    return overLimit(`reachable found at least ${counted(this.limit + 1, 'state')}`, this.limit, advice)
  }

  keep(words: number, states: number): void {
    this.wordsOfLargeStates += Math.max(words - WORDS_OF_A_SMALL_STATE, 0)
    const allowed = WORDS_A_STATE_ALLOWED * Math.max(this.limit, limits.states)
    if (this.wordsOfLargeStates <= allowed) return
    const megabytes = Math.floor(allowed / WORDS_A_MEGABYTE)
    const need = `The ${counted(states, 'state')} that reachable has found are large or keep growing, and take over ${megabytes} MB`
    const advice = `It grows with the option { limit }. Raise that, ${BOUND_IT}`
    throw overLimit(need, megabytes, advice)
  }

  /** Under `start`, each state is had by replaying the actions that lead to it. */
  requireTime(states: number, replayed: number): void {
    if (states + replayed <= scanLimitNow()) return
    if (replayed === 0)
      throw overLimit(
        `reachable found at least ${counted(states, 'state')}`,
        scanLimitNow(),
        `Raise it with count({ limit }), ${BOUND_IT}`,
      )
    const need = `reachable took ${counted(replayed, 'step')} to replay the ways from start to ${counted(states, 'state')}`
    const advice =
      'Raise it with count({ limit }), bound the search with maxSteps, or give plain data as from, which needs no replay.'
    throw overLimit(need, scanLimitNow(), advice)
  }
}
