// Read by constantsIn, for the time that explore takes with the constants of ordinary code.
const SHIPPING = { DE: 0, FR: 490, US: 1290 }

export function amountDue({ customer, address, coupon, lines }) {
  const sum = lines.reduce((total, { quantity, price }) => total + quantity * price, 0)
  const isStaff = customer.email.endsWith('@shop.example') || customer.tags.has('staff')
  const discount = coupon === 'WELCOME' ? 500 : /^SAVE-\d{2}$/.test(coupon ?? '') ? Number(coupon.split('-')[1]) : 0
  return sum + (sum >= 5000 || isStaff ? 0 : SHIPPING[address.country]) - discount
}
