import { SPACE } from '../text/characters.ts';
import { type Native, takes } from '../values/signature.ts';

/** The methods about letter case and classes of characters. */
export const CASE_METHODS: Record<string, Native<string>> = {
  upper: takes('', (text) => text.toUpperCase()),
  lower: takes('', (text) => text.toLowerCase()),
  casefold: takes('', (text) => text.replace(/[^ı]/gu, (letter) => letter.toLowerCase().toUpperCase().toLowerCase())),
  capitalize: takes('', capitalize),
  title: takes('', (text) => text.replace(/\p{Cased}+/gu, capitalize)),
  swapcase: takes('', (text) =>
    text.replace(/(\p{Uppercase}+)|\p{Lowercase}+/gu, (run, upper) => (upper ? run.toLowerCase() : run.toUpperCase())),
  ),
  islower: matches(/^(?=.*\p{Lowercase})[^\p{Uppercase}\p{Lt}]*$/su),
  isupper: matches(/^(?=.*\p{Uppercase})[^\p{Lowercase}\p{Lt}]*$/su),
  istitle: matches(/^\P{Cased}*([\p{Uppercase}\p{Lt}]\p{Lowercase}*(\P{Cased}+|$))+$/u),
  isalpha: matches(/^\p{L}+$/u),
  isalnum: matches(/^[\p{L}\p{N}]+$/u),
  isdecimal: matches(/^\p{Nd}+$/u),
  isdigit: matches(/^[\p{Nd}²³¹⁰⁴-⁹₀-₉①-⑨]+$/u),
  isnumeric: matches(/^\p{N}+$/u),
  isspace: matches(new RegExp(`^[${SPACE}]+$`)),
  isascii: matches(/^\p{ASCII}*$/u),
  isidentifier: matches(/^[\p{XID_Start}_]\p{XID_Continue}*$/u),
  isprintable: matches(/^( |[^\p{C}\p{Z}])*$/u),
};

function matches(pattern: RegExp): Native<string> {
  return takes('', (text) => pattern.test(text));
}

// A first letter whose capital is two letters, as with ß, keeps only one of them upper case.
function capitalize(text: string): string {
  const [first = ''] = text;
  const [capital = '', ...more] = first.toUpperCase();
  return capital + more.join('').toLowerCase() + text.toLowerCase().slice(first.toLowerCase().length);
}
