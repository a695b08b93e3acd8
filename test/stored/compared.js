// Read by constantsIn, and never run. It compares the fields `a` and `b` with constants of their own.
export const isOdd = ({ a, b, other }) =>
  a === 'WELCOME' || a > 1234 || a.length > 6 || /^RET-\d{4}$/.test(b) || b === 'k7' || b < 0.5 || other === 'x:y'
