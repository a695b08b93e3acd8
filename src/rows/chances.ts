/** How ordinary the parts of one row are, away from its targets. */
export interface RowChances {
  /** That an optional key is there. */
  readonly optional: number
  /** That a leaf gets a notable value. */
  readonly notable: number
  /** That a leaf takes after an earlier one of the row. */
  readonly related: number
  /** That it gets a constant which the code compares it with. Conditions joined by `&&` need several at once. */
  readonly compared: number
}

export const PLAIN: RowChances = { optional: 0, notable: 0, related: 0, compared: 0 }
