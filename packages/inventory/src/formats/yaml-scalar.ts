import { yamlScalarKind } from '@fig-deploy/core';
import { exactFloat, exactInteger, Typed } from '@fig-deploy/templates/written';

const CONSTANTS = { null: null, true: true, false: false, nan: Number.NaN };

/** The value of an unquoted scalar, as Ansible reads it. */
export function plainScalar(text: string): unknown {
  const kind = yamlScalarKind(text);
  if (kind in CONSTANTS) return CONSTANTS[kind as keyof typeof CONSTANTS];
  const sign = text.startsWith('-') ? -1 : 1;
  if (kind === 'infinity') return sign * Number.POSITIVE_INFINITY;
  if (kind === 'timestamp') return new Typed('date', text);
  if (kind !== 'integer' && kind !== 'float') return text;
  const digits = text.replace(/^[-+]|_/g, '');
  const sixties = digits.split(':');
  if (kind === 'float') return exactFloat(sign * sixties.reduce((sum, part) => sum * 60 + Number(part), 0));
  if (/^0[bx]$/.test(digits)) return text;
  if (sixties.length === 1) return exactInteger(BigInt(sign) * BigInt(digits.replace(/^0(?=\d)/, '0o')));
  return exactInteger(BigInt(sign) * sixties.reduce((sum, part) => sum * 60n + BigInt(part), 0n));
}
