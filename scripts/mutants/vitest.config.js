import { readFileSync } from 'node:fs'
import { defineConfig } from 'vitest/config'
import { BaseSequencer } from 'vitest/node'
import config from '../../vitest.config.ts'

const { MUTANTS_PLAN } = process.env
const files = MUTANTS_PLAN && JSON.parse(readFileSync(MUTANTS_PLAN, 'utf8')).files

class AsPlanned extends BaseSequencer {
  sort(specifications) {
    const placeOf = ({ moduleId }) => files.findIndex((file) => moduleId.endsWith(file))
    return specifications.toSorted((a, b) => placeOf(a) - placeOf(b))
  }
}

const [{ test: library }] = config.test.projects

export default defineConfig({
  test: {
    ...library,
    typecheck: { enabled: false },
    setupFiles: ['scripts/mutants/setup.js'],
    ...(files && { include: files, maxWorkers: 1, sequence: { sequencer: AsPlanned } }),
  },
})
