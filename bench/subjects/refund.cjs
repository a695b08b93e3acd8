module.exports = ({ days, kind, tier, opened, faulty, receipt }) => {
  if (faulty) return receipt || tier === 'business' ? 'money' : days <= 45 ? 'repair' : 'none'
  if (kind === 'food' || (kind === 'digital' && opened)) return 'none'
  if (days > (tier === 'basic' ? 14 : 30)) return tier === 'plus' && !opened && days < 50 ? 'voucher' : 'none'
  return receipt && (!opened || days < 3) ? 'money' : 'voucher'
}
