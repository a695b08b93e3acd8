module.exports = ({ action, role, owner, sameTeam, suspended, verified, locked, state }) => {
  if (suspended) return action === 'read' && state === 'published'
  if (action === 'read') return state === 'published' || owner || role === 'admin' || (sameTeam && role !== 'guest')
  if (state === 'archived') return action === 'delete' && role === 'admin'
  if (action === 'comment') return verified && role !== 'guest' && (state === 'published' || sameTeam)
  if (locked) return false
  if (action === 'update') return role === 'admin' || (role === 'editor' && sameTeam) || (owner && role !== 'guest')
  return role === 'admin' || (owner && verified && state === 'draft')
}
