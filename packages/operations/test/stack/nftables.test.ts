import { expect, test } from 'vitest';
import { parseTables } from '../../../facts/src/nftables/listing.ts';

// What nft 1.1.7 listed of one set, before and after a rule had added to it.
const listing = (set) => `table inet guard {\n\tset seen {\n\t\ttype ipv4_addr\n${set}\t}\n}\n`;
const BEFORE = '\t\tsize 65535\n\t\tflags dynamic,timeout\n';
const AFTER = '\t\tsize 65535\t# count 1\n\t\tflags dynamic,timeout\n\t\telements = { 127.0.0.1 timeout 1h }\n';

test('traffic does not alter the text of a table', () => {
  expect(parseTables(listing(AFTER))['inet guard']).toEqual({
    text: listing(BEFORE),
    loose: [{ set: 'seen', text: '127.0.0.1 timeout 1h', expires: true, transient: true }],
  });
});
