import { addDeploy, operation, planOps, runOps, task } from '@fig-deploy/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeChains } from '../src/record/merge-chains.ts';
import { boxes, is, log } from './support/boxes.ts';

const merge = (chains) =>
  mergeChains(
    chains.map((chain, host) => chain.map((key) => ({ key, host }))),
    ({ key }) => key,
    (a, b) => a - b,
  );

const nothing = operation({ name: 'test.nothing', *plan() {} });

async function stepsOf(hosts, deploy) {
  const state = hosts.state({ dry: true });
  addDeploy(state, deploy);
  const steps = await planOps(state);
  await runOps(state);
  return steps;
}

describe('the two rules', () => {
  test('operations with no edge between them run in source order', async () => {
    const hosts = boxes('web', 'db');
    await hosts.run(({ host }) => {
      if (is(host, 'db')) {
        log('A1');
        log('A2');
      }
      if (is(host, 'web')) log('B1');
    });
    expect(hosts.log()).toEqual(['db:A1', 'db:A2', 'web:B1']);
  });

  test('source order follows the call, not the place where a function is defined', async () => {
    const hosts = boxes('web', 'db');
    const later = async () => {
      await Promise.resolve();
      log('later');
    };
    await hosts.run(async ({ host }) => {
      if (is(host, 'db')) await task('first', async () => void log('earlier'));
      if (is(host, 'web')) await later();
    });
    expect(hosts.log()).toEqual(['db:earlier', 'web:later']);
  });

  test('hosts that disagree on the order split a node', async () => {
    const hosts = boxes('first', 'second');
    await hosts.run(({ host }) => {
      for (const i of [0, 1]) {
        if (i > 0 || is(host, 'first')) log('A');
        log('B');
      }
    });
    const of = (name) => hosts.log().flatMap((line) => (line.startsWith(name) ? line.split(':')[1] : []));
    expect(of('first')).toEqual(['A', 'B', 'A', 'B']);
    expect(of('second')).toEqual(['B', 'A', 'B']);
  });

  test('a node that only waits behind a cycle is not split', () => {
    const groups = merge([[2, 3, 1], [3, 2, 1], [1]]);
    expect(groups.at(-1)).toHaveLength(3);
  });

  test('20,000 operations a host', async () => {
    const steps = await stepsOf(boxes('a', 'b'), () => {
      for (let i = 0; i < 20_000; i++) nothing({ name: `${i}` });
    });
    expect(steps).toHaveLength(20_000);
    expect(steps.every((step, at) => step.name === `${at}` && step.hosts.length === 2)).toBe(true);
  });
});

describe('properties', () => {
  const chains = fc.array(fc.uniqueArray(fc.nat(15)), { maxLength: 6 });

  test('every chain keeps its order, whatever the others do', () => {
    fc.assert(
      fc.property(chains, (given) => {
        const groups = merge(given);
        for (const group of groups) expect(new Set(group.map(({ key }) => key)).size).toBe(1);
        const seen = given.map((_, host) => groups.flat().flatMap((item) => (item.host === host ? item.key : [])));
        expect(seen).toEqual(given);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('chains that agree with the source come out in source order, unsplit', () => {
    fc.assert(
      fc.property(chains, (given) => {
        const ascending = (keys) => keys.toSorted((a, b) => a - b);
        expect(merge(given.map(ascending)).map(([{ key }]) => key)).toEqual(ascending([...new Set(given.flat())]));
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  const { block } = fc.letrec((tie) => ({
    block: fc.array(tie('statement'), { minLength: 1, maxLength: 4 }),
    statement: fc.oneof(
      { maxDepth: 3 },
      fc.constant({ kind: 'call' }),
      fc.record({ kind: fc.constant('if'), mask: fc.nat(255), body: tie('block') }),
      fc.record({ kind: fc.constant('for'), times: fc.nat(2), body: tie('block') }),
    ),
  }));

  function sourceOf(statements, lines = [], index = '0') {
    for (const { kind, mask, times, body } of statements) {
      const i = `i${lines.length}`;
      if (kind === 'call') lines.push(`nothing({ name: called(${lines.length}) });`);
      if (kind === 'if') lines.push(`if (${mask} >> ((h + 3 * ${index}) % 8) & 1) {`);
      if (kind === 'for') lines.push(`for (let ${i} = 0; ${i} < ${times} + h % 2; ${i}++) {`);
      if (body) sourceOf(body, lines, kind === 'for' ? i : index).push('}');
    }
    return lines;
  }

  test('random deploys with loops and conditions', async () => {
    const { compileFunction } = await import('node:vm');
    const hosts = boxes('0', '1', '2');
    await fc.assert(
      fc.asyncProperty(block, async (program) => {
        const source = sourceOf(program).join('\n');
        const body = compileFunction(source, ['nothing', 'called', 'h'], { filename: '/random-deploy.js' });
        const calls = new Map();
        const steps = await stepsOf(hosts, ({ host }) => {
          const names = [];
          calls.set(host, names);
          body(nothing, (line) => names[names.push(`${line}`) - 1], Number(host.name.at(-1)));
        });
        for (const [host, names] of calls) {
          expect(steps.flatMap((step) => step.planned.get(host)?.name ?? [])).toEqual(names);
        }
        if (source.includes('for')) return;
        const lines = [...new Set([...calls.values()].flat())].toSorted((a, b) => a - b);
        expect(steps.map(({ name }) => name)).toEqual(lines);
      }),
      { seed: 3, numRuns: 60 },
    );
  });
});
