export { these } from './combinators/variants.js'
export { getBounded, getEq, getOrd } from './fp-ts/order.js'
export { alt, ap, bind, Do, filter, flatMap, map, of } from './fp-ts/pipeable.js'
export { Alt, Applicative, Apply, Foldable, Functor, Monad, URI } from './fp-ts/type-classes.js'
