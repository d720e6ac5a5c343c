import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameParser } from '../src/session/frames.ts';
import { Tail } from '../src/session/tail.ts';

const NONCE = '0123456789abcdef';
const frame = (body) => `\x1e${NONCE} ${body}\x1f`;

// Output made of near misses: the start of a frame, a frame with the wrong key, one that never ends.
const noise = fc
  .array(
    fc.oneof(
      fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('latin1')),
      fc.nat(20).map((length) => frame('forged').slice(0, length)),
      fc.constantFrom(frame('forged exit 0'), '\x1e', '\x1f', frame('x'.repeat(300))),
    ),
  )
  .map((pieces) => pieces.join(''));

function cut(bytes, sizes) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += chunks.at(-1).length) {
    chunks.push(bytes.subarray(start, start + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 600 })), {
  minLength: 1,
});

test('frames and data come out as they went in, however the stream is cut', () => {
  const property = fc.property(fc.array(noise), chunkSizes, (outputs, sizes) => {
    const stream = outputs.map((output, index) => output + frame(`key exit ${index}`)).join('');
    const seen = [''];
    const parser = new FrameParser(NONCE, {
      data(chunk) {
        seen[seen.length - 1] += chunk.toString('latin1');
      },
      frame(fields) {
        const expected = fields.join(' ') === `key exit ${seen.length - 1}`;
        if (expected) seen.push('');
        return expected;
      },
    });
    for (const chunk of cut(Buffer.from(stream, 'latin1'), sizes)) parser.push(chunk);
    expect(seen).toEqual([...outputs, '']);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('only what may begin a frame is held back', () => {
  let seen = '';
  const parser = new FrameParser(NONCE, { data: (chunk) => (seen += chunk), frame: () => true });
  parser.push(Buffer.from('a\x1ez\x1e012'));
  expect(seen).toBe('a\x1ez');
  parser.flush();
  expect(seen).toBe('a\x1ez\x1e012');
});

test('a tail is the last bytes, and knows whether there were more', () => {
  const property = fc.property(fc.uint8Array({ size: 'large' }), chunkSizes, fc.nat(100), (bytes, sizes, limit) => {
    const tail = new Tail(limit);
    for (const chunk of cut(Buffer.from(bytes), sizes)) tail.push(chunk);
    expect(tail.bytes()).toEqual(Buffer.from(bytes.subarray(Math.max(0, bytes.length - limit))));
    expect(tail.truncated).toBe(bytes.length > limit);
  });
  fc.assert(property, { seed: 1 });
});
