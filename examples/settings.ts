import * as z from 'zod'

const toggles = <Name extends string>(...names: Name[]) =>
  z.object(Object.fromEntries(names.map((name) => [name, z.boolean()])) as Record<Name, z.ZodBoolean>)

/** 62 settings, in about 10^19 combinations. */
export const Workspace = z.object({
  plan: z.enum(['free', 'team', 'enterprise']),
  role: z.enum(['guest', 'member', 'admin']),
  sharing: toggles(
    'links',
    'outside',
    'guests',
    'embeds',
    'comments',
    'expiry',
    'passwords',
    'watermarks',
    'downloads',
    'forks',
  ),
  security: toggles(
    'locked',
    'sso',
    'twoFactor',
    'audit',
    'ipList',
    'devices',
    'sessions',
    'tokens',
    'scanning',
    'legalHold',
  ),
  notify: toggles('mail', 'push', 'sms', 'digest', 'mentions', 'replies', 'shares', 'billing', 'outages', 'tips'),
  editor: toggles(
    'spelling',
    'grammar',
    'tables',
    'math',
    'code',
    'diagrams',
    'history',
    'offline',
    'focus',
    'templates',
  ),
  display: toggles(
    'dark',
    'compact',
    'sidebar',
    'avatars',
    'motion',
    'contrast',
    'ruler',
    'outline',
    'preview',
    'badges',
  ),
  labs: toggles(
    'search',
    'summaries',
    'voice',
    'canvas',
    'forms',
    'calendar',
    'timeline',
    'imports',
    'plugins',
    'sync',
  ),
})

export function mayShareOutside({ plan, role, sharing, security }: z.infer<typeof Workspace>): boolean {
  if (security.locked || !sharing.outside) return false
  if (plan === 'enterprise' && !security.audit) return false
  return role === 'admin' || (role === 'member' && sharing.links)
}
