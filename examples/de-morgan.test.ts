import { arrayOf, boolean, flags } from 'exhaust-ts'
import { testAll, testEach } from 'exhaust-ts/vitest'

const pairs = testEach(flags('p', 'q'))
pairs('not (p and q) is (not p) or (not q)', ({ p, q }) => !(p && q) === (!p || !q))
pairs('not (p or q) is (not p) and (not q)', ({ p, q }) => !(p || q) === (!p && !q))

testAll(arrayOf(boolean, { max: 10 }))(
  'not every is some not',
  (terms) => !terms.every(Boolean) === terms.some((term) => !term),
)
