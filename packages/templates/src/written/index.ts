// What readers of Ansible's files need, without loading the engine.
export {
  exactFloat,
  exactInteger,
  exactMap,
  holds,
  isTemplated,
  isTyped,
  type Member,
  membersOf,
  Typed,
  untyped,
} from './exact.ts';
export { parseLiteral } from './python-literal.ts';
