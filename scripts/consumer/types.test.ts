import { derive, exhaust } from 'exhaust-ts'
import { typeIn } from 'exhaust-ts/types'
import { expect, test } from 'vitest'

interface Mail {
  /** @format email */
  to: 'nobody' | 'a@example.com'
}

test('derive and typeIn', () => {
  for (const source of [derive<Mail>(), typeIn('types.test.ts', 'Mail')])
    expect(exhaust(source).toArray()).toEqual([{ to: 'a@example.com' }])
})
