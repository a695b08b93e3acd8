// Subsets of 0..n-1 with k members, numbered in lexicographic order.
// Counted from the end, a subset's rank is the sum of C(n - 1 - pick, k - i) over its i-th picks.
import { binomial, lastWhere } from '../numbers/arithmetic.js'

const STEPS_WALKED_A_PICK = 16

/** C(n, k) as n and k fall, each value found from the one before where that is the cheaper way. */
class FallingBinomial {
  value: bigint

  constructor(
    public n: number,
    public k: number,
  ) {
    this.value = binomial(n, k)
  }

  lowerTo(n: number): void {
    if (this.n - n > this.k) [this.n, this.value] = [n, binomial(n, this.k)]
    for (; this.n > n; this.n--) this.value = (this.value * BigInt(this.n - this.k)) / BigInt(this.n)
  }

  lowerBoth(): void {
    this.value = this.n === 0 ? 0n : (this.value * BigInt(this.k)) / BigInt(this.n)
    this.n--
    this.k--
  }
}

export function rankOfSubset(n: number, picks: readonly number[]): bigint {
  const term = new FallingBinomial(n, picks.length)
  let rank = term.value - 1n
  for (const pick of picks) {
    term.lowerTo(n - 1 - pick)
    rank -= term.value
    term.lowerBoth()
  }
  return rank
}

export function subsetAt(n: number, k: number, rank: bigint): number[] {
  const term = new FallingBinomial(n, k)
  let rest = term.value - 1n - rank
  const picks: number[] = []
  while (term.k > 0) {
    // A long way to the next pick is bisected; a short one is walked.
    for (let steps = 0; term.value > rest; steps++) {
      const isNear = steps < STEPS_WALKED_A_PICK * term.k
      term.lowerTo(isNear ? term.n - 1 : lastWhere(term.n, (m) => binomial(m, term.k) <= rest))
    }
    picks.push(n - 1 - term.n)
    rest -= term.value
    term.lowerBoth()
  }
  return picks
}
