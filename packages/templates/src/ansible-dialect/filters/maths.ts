import type { Filters } from '../../filters/filter.ts';
import { fail } from '../../template-error.ts';
import { modulo } from '../../values/arithmetic.ts';
import { asText } from '../../values/markup.ts';
import { asNumber, float, int } from '../../values/numbers.ts';
import { str } from '../../values/print.ts';
import { takes } from '../../values/signature.ts';
import { truthy, type Value } from '../../values/value.ts';

const UNITS = 'BKMGTPEZY';

export const MATHS_FILTERS: Filters = {
  pow: takes('y', (x, y) => finite(asNumber(x) ** asNumber(y))),
  root: takes('base?', (x, base = 2) =>
    finite(asNumber(base) === 2 ? Math.sqrt(asNumber(x)) : asNumber(x) ** (1 / asNumber(base))),
  ),
  log: takes('base?', (x, base = Math.E) =>
    finite(asNumber(base) === 10 ? Math.log10(asNumber(x)) : Math.log(asNumber(x)) / Math.log(asNumber(base))),
  ),
  human_readable: takes('isbits? unit?', (value, bits = false, unit = null) => {
    const size = asNumber(value);
    const found = [...UNITS].findLastIndex((letter, power) =>
      unit === null ? size >= 1024 ** power : asText(unit).toUpperCase() === letter,
    );
    const name = truthy(bits) ? 'bits' : 'Bytes';
    const amount = str(modulo('%.2f', size / 1024 ** Math.max(0, found)));
    return `${amount} ${found > 0 ? `${UNITS[found]}${name[0]}` : name}`;
  }),
  human_to_bytes: takes('default_unit? isbits?', (value, usual = null, bits = false) => {
    const [, amount, written] = /^\s*(\d+\.?\d*|\.\d+)\s*([a-z]+)?/i.exec(str(value)) ?? [];
    const unit = written ?? (usual === null ? 'B' : asText(usual));
    const power = UNITS.indexOf(unit.charAt(0).toUpperCase());
    const [letter, word] = truthy(bits) ? ['b', 'bit'] : ['B', 'byte'];
    const fits = unit.length === 1 || unit[1] === letter || unit.toLowerCase().includes(word);
    if (!amount || power < 0 || !fits) fail(`"${str(value)}" is not a number of ${word}s.`);
    const exact = Number(amount) * 1024 ** power;
    return int(BigInt(exact % 1 === 0.5 ? 2 * Math.round(exact / 2) : Math.round(exact)));
  }),
};

function finite(value: number): Value {
  return Number.isFinite(value) ? float(value) : fail('The result is not a real number.');
}
