/** Options for a test that takes seconds, as when it uses up a budget of steps. It runs with RUNS=1, which CI sets. */
export const slow = { skip: Number(process.env.RUNS ?? 0) < 1 }
