import { createHash } from 'node:crypto';
import type { Filter, Filters } from '../filters/filter.ts';
import { fail } from '../template-error.ts';
import { toJson } from '../text/json.ts';
import { DateTime } from '../values/datetime.ts';
import { asText } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { Stream } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { listOf, truthy, type Value } from '../values/value.ts';
import { toYaml } from './yaml.ts';

const ENCODINGS = new Map<string, 'utf-8' | 'utf-16le'>([
  ['utf8', 'utf-8'],
  ['utf16le', 'utf-16le'],
]);

/** Ansible's filters that write a value in another notation. */
export const ENCODING_FILTERS: Filters = {
  to_json: json(null, false),
  to_nice_json: json(4, true, [',', ': ']),
  ...yamlFilters({ anchors: false }),
  b64encode: takes('encoding?', (value, encoding = 'utf-8') =>
    Buffer.from(str(value), encodingOf(encoding)).toString('base64'),
  ),
  b64decode: takes('encoding?', (value, encoding = 'utf-8') => {
    const text = str(value).replace(/\s/g, '');
    if (text.length % 4 !== 0 || !/^[a-z\d+/]*={0,2}$/i.test(text)) fail('The text is not base64.');
    return new TextDecoder(encodingOf(encoding), { fatal: true, ignoreBOM: true }).decode(Buffer.from(text, 'base64'));
  }),
  hash: takes('hashtype?', (value, algorithm = 'sha1') => digest(asText(algorithm), value)),
  checksum: takes('', (value) => digest('sha1', value)),
  sha1: takes('', (value) => digest('sha1', value)),
  md5: takes('', (value) => digest('md5', value)),
};

function json(usualIndent: Value, usuallySorted: boolean, usualSeparators: Value = null): Filter {
  return takes(
    'indent? sort_keys? ensure_ascii? separators?',
    (value, indent = usualIndent, sort = usuallySorted, ascii = true, separators = usualSeparators) =>
      toJson(value, {
        indent,
        sortKeys: truthy(sort),
        escaped: truthy(ascii) ? /[\x7f-\uffff]/g : undefined,
        separators: separators === null ? undefined : listOf(separators).map(asText),
        convert: (other) =>
          other instanceof DateTime ? other.iso('T') : other instanceof Stream ? listOf(other) : undefined,
      }),
  );
}

export function yamlFilters({ anchors }: { anchors: boolean }): Filters {
  return { to_yaml: yaml(2, null, anchors), to_nice_yaml: yaml(4, false, anchors) };
}

function yaml(usualIndent: number, usualFlow: Value, anchors: boolean): Filter {
  return takes(
    'indent? width? sort_keys? default_flow_style? explicit_start?',
    (value, indent = usualIndent, width = 80, sort = true, flow = usualFlow, start = false) =>
      toYaml(value, {
        indent: asInt(indent),
        width: asInt(width),
        sortKeys: truthy(sort),
        flow: flow === null ? 'leaves' : truthy(flow),
        anchors,
        explicitStart: truthy(start),
      }),
  );
}

function encodingOf(name: Value): 'utf-8' | 'utf-16le' {
  return (
    ENCODINGS.get(asText(name).toLowerCase().replace(/[-_]/g, '')) ??
    fail(`The encoding must be 'utf-8' or 'utf-16-le'.`)
  );
}

function digest(algorithm: string, value: Value): string {
  return createHash(algorithm).update(str(value)).digest('hex');
}
