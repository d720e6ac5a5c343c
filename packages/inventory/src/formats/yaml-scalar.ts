import { exactInteger } from './numbers.ts';

const NULL = /^(~|null|Null|NULL|)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^(0b_*[01][01_]*|0[0-7_]*|0x_*[\da-fA-F][\da-fA-F_]*|[1-9][\d_]*(:[0-5]?\d)*)$/;
const FLOAT = /^(\d[\d_]*\.[\d_]*([eE][-+]\d+)?|\d[\d_]*(:[0-5]?\d)+\.[\d_]*)$/;
const FRACTION = /^\.\d[\d_]*([eE][-+]\d+)?$/;

/**
 * What an unquoted scalar means to PyYAML, and so to Ansible. The yaml library's 1.1 schema differs from it: there `y`
 * and `n` are booleans, and `1e3` is a number. Dates stay text.
 */
export function plainScalar(text: string): unknown {
  if (NULL.test(text)) return null;
  if (TRUE.test(text)) return true;
  if (FALSE.test(text)) return false;
  if (/^\.(nan|NaN|NAN)$/.test(text)) return Number.NaN;
  const sign = text.startsWith('-') ? -1 : 1;
  const unsigned = text.replace(/^[-+]/, '');
  if (/^\.(inf|Inf|INF)$/.test(unsigned)) return sign * Number.POSITIVE_INFINITY;
  const sixties = unsigned.replaceAll('_', '').split(':');
  if (INTEGER.test(unsigned)) {
    if (sixties.length === 1) return exactInteger(BigInt(sign) * BigInt(sixties.join('').replace(/^0(?=\d)/, '0o')));
    return exactInteger(BigInt(sign) * sixties.reduce((sum, part) => sum * 60n + BigInt(part), 0n));
  }
  if (FLOAT.test(unsigned) || FRACTION.test(text))
    return sign * sixties.reduce((sum, part) => sum * 60 + Number(part), 0);
  return text;
}
