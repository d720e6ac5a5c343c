import { createHash } from 'node:crypto';
import type { Filters } from '../../filters/filter.ts';
import { inherit } from '../../secrets.ts';
import { fail } from '../../template-error.ts';
import { Dict } from '../../values/dict.ts';
import { asText, textOf } from '../../values/markup.ts';
import { str } from '../../values/print.ts';
import { takes } from '../../values/signature.ts';
import { Undefined } from '../../values/undefined.ts';
import { PyObject, truthy, typeName, type Value } from '../../values/value.ts';
import { fromWritten } from '../conversions.ts';
import { WallClock } from '../dates.ts';
import type { Controller } from '../variables.ts';

const ANSIBLE_NAMESPACE = '361e6d51-faec-444a-9079-341386da8e2e';
const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;

/** The filters that read a notation, or describe a value. */
export function valueFilters(controller: Controller): Filters {
  return {
    from_json: takes('', (value) => parsed(asText(value), controller.parseJson)),
    from_yaml: takes('', (value) =>
      textOf(value) === undefined ? value : parsed(asText(value), controller.parseYaml),
    ),
    to_uuid: takes('namespace?', (value, namespace = ANSIBLE_NAMESPACE) => uuid5(asText(namespace), str(value))),
    urlsplit: takes('query?', (value, part = '') => {
      const parts = splitUrl(asText(value));
      const found = truthy(part) ? parts.get(part) : parts;
      return found === undefined ? fail(`A URL has no part "${str(part)}".`) : found;
    }),
    strftime: takes('second? utc?', (format, second = null, utc = false) => {
      const moment = second === null ? controller.now : new Date(Number(str(second)) * 1000);
      if (Number.isNaN(moment.getTime())) fail(`${str(second)} is not a number of seconds.`);
      return new WallClock(moment, truthy(utc)).strftime(asText(format));
    }),
    // Unlike a plain use, this is an error that no `default` further out can hide.
    mandatory: takes('msg?', (value, message = null) =>
      value instanceof Undefined ? fail(message === null ? value.explain() : str(message)) : value,
    ),
    type_debug: takes('', (value) => {
      if (value instanceof Undefined) return 'AnsibleUndefined';
      if (textOf(value) !== undefined) return new TextType();
      return value === null ? 'NoneType' : typeName(value);
    }),
  };
}

/** Ansible has three names for the type of text, by where it came from. It differs from 'list' all the same. */
class TextType extends PyObject {
  readonly type = 'type of text';

  override repr(): string {
    return fail('type_debug has several names for text in Ansible. Use "is string".');
  }

  override equals(other: Value): boolean {
    return /^(str|unicode|Ansible(Unicode|UnsafeText)|NativeJinja\w+)$/.test(textOf(other) ?? '') && this.repr() === '';
  }
}

function parsed(text: string, parse: (text: string) => unknown): Value {
  const texts: string[] = [];
  const value = fromWritten(parse(text), (part) => {
    if (typeof part === 'string') texts.push(part);
    return undefined;
  });
  inherit([text], texts);
  return value;
}

function uuid5(namespace: string, name: string): string {
  const hex = namespace.replace(/[-{}]|^urn:uuid:/g, '');
  if (!/^[\da-f]{32}$/i.test(hex)) fail(`The namespace ${namespace} is not a UUID.`);
  const bytes = createHash('sha1').update(hex, 'hex').update(name).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

// Not `URL`, which refuses a relative address, drops a default port and rewrites the path.
function splitUrl(url: string): Dict {
  const [, scheme = '', netloc = '', path = '', query = '', fragment = ''] = URL_PARTS.exec(url) ?? [];
  const [, login, address = ''] = /^(?:(.*)@)?(.*)$/s.exec(netloc) ?? [];
  const [, username = null, password = null] = (login !== undefined && /^([^:]*)(?::(.*))?$/s.exec(login)) || [];
  const [, bracketed, bare, port] = /^(?:\[(.*)\]|([^:]*))(?::(.*))?$/s.exec(address) ?? [];
  if (port && !(/^\d+$/.test(port) && Number(port) < 65536)) fail(`The port in ${url} is not valid.`);
  const hostname = (bracketed ?? bare)?.toLowerCase() || null;
  const parts = { fragment, hostname, netloc, password, path, port: port ? Number(port) : null, query };
  return Dict.of(Object.entries({ ...parts, scheme: scheme.toLowerCase(), username }));
}
