import * as t from 'io-ts'

export const Request = t.type({
  role: t.keyof({ guest: null, member: null, admin: null }),
  owner: t.boolean,
  locked: t.boolean,
})

export function canEdit({ role, owner, locked }: t.TypeOf<typeof Request>): boolean {
  return role === 'admin' || (role === 'member' && owner && !locked)
}
