const GRAMMAR = {
  null: /^(?:~|null|Null|NULL|)$/,
  true: /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/,
  false: /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/,
  integer: /^[-+]?(?:0b[01_]+|0[0-7_]*|0x[\da-fA-F_]+|[1-9][\d_]*(?::[0-5]?\d)*)$/,
  float: /^(?:(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*)$/,
  infinity: /^[-+]?\.(?:inf|Inf|INF)$/,
  nan: /^\.(?:nan|NaN|NAN)$/,
  timestamp: /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]| +)\d\d?:\d\d:\d\d(?:\.\d*)?(?: *(?:Z|[-+]\d\d?(?::\d\d)?))?)$/,
  specialKey: /^(?:<<|=)$/,
};

type Kind = keyof typeof GRAMMAR;

const KINDS = Object.keys(GRAMMAR) as Kind[];

/**
 * What an unquoted scalar is to PyYAML, and so to Ansible. The yaml library's 1.1 schema differs from it: there `y` and
 * `n` are booleans, and `1e3` is a number.
 */
export function yamlScalarKind(text: string): Kind | 'string' {
  return KINDS.find((kind) => GRAMMAR[kind].test(text)) ?? 'string';
}
