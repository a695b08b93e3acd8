import { float32 } from 'exhaust-ts'

/** Rounds in single precision, as a shader would. The obvious `floor(x + 0.5)` is wrong for 0.49999997. */
function round(x) {
  const whole = Math.floor(x)
  return Math.fround(x - whole) >= 0.5 ? Math.fround(whole + 1) : whole
}

export const source = float32

export const property = (x) => round(x) === Math.round(x) || Number.isNaN(x)
