import { vi } from 'vitest'

/** Collects what is warned of until the test ends. */
export function watchWarnings() {
  const warnings = []
  vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text))
  return warnings
}
