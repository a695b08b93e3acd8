module.exports = ({ age, zones, hour, student, weekend }) => {
  const isPeak = !weekend && ((hour >= 7 && hour < 10) || (hour >= 16 && hour < 19))
  if (age < 6 || (age >= 67 && !isPeak)) return 'free'
  if (age < 18 || (student && age <= 26 && zones <= 3)) return 'half'
  if (zones > 4) return 'long'
  return isPeak && zones > 1 ? 'peak' : 'full'
}
