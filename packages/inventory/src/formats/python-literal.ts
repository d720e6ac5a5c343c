import { parseLiteral } from '@fig-deploy/templates/written';

/** The value of a Python literal, which is how Ansible types INI values. Any other text is its own value, as is a set. */
export function pythonLiteral(text: string): unknown {
  const literal = parseLiteral(text);
  return literal && !literal.isForeign ? literal.value : text;
}
