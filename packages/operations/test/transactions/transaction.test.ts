import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { atRuntime, files, flushHandlers, handler, rolling, server, sh, stopHost, transaction } from 'fig-deploy';
import { describe, expect, test } from 'vitest';
import { describeTree, read, statuses } from '../files/harness.ts';
import { failing, namesWith, site } from './harness.ts';

describe('a transaction', () => {
  test('runs its body, its handlers and its check, and leaves nothing of its own', async () => {
    const { at, run, reader, note, log, stored } = site({ conf: 'old\n' });
    const reload = reader('Reload', at('conf'));
    const check = () => server.shell({ name: 'Check', commands: note('check'), changedWhen: false });
    const deploy = () => {
      transaction('Config', { check }, () =>
        files.put({ name: 'Put', content: 'new\n', dest: at('conf'), notify: reload }),
      );
      server.shell({ name: 'After', commands: note('after'), changedWhen: false });
    };
    const dry = await run(deploy, { dry: true });
    expect(dry.operations.map(({ name, transaction }) => [name, transaction])).toEqual([
      ['Put', 'Config'],
      ['Reload', 'Config'],
      ['Check', 'Config'],
      ['After', undefined],
    ]);
    expect([read(at('conf')), stored()]).toEqual(['old\n', []]);

    expect(await run(deploy)).toMatchObject({ status: 'ok', warnings: [] });
    expect([log(), stored()]).toEqual([['new', 'check', 'after'], []]);
    expect(statuses(await run(deploy))).toEqual(['unchanged', 'skipped', 'unchanged', 'unchanged']);
  });

  test('with nothing to change sends one request', async () => {
    const { at, run } = site({ conf: 'x' });
    const deploy = () => transaction('T', { revertAfter: 5 }, () => files.put({ content: 'x', dest: at('conf') }));
    expect(await run(deploy)).toMatchObject({ status: 'ok', requests: 1 });
  });

  test('whose check fails is put back, and its handlers run again', async () => {
    const { at, run, reader, log, stored } = site({ conf: 'old\n', 'gone/file': 'x', before: '' });
    const reload = reader('Reload', at('conf'));
    const tree = describeTree(at());
    const host = await run(() => {
      files.put({ name: 'Before', content: 'stays', dest: at('before') });
      transaction('Config', { check: failing }, () => {
        files.put({ name: 'Put', content: 'new\n', dest: at('conf'), mode: '600', notify: reload });
        for (const name of 'abc') files.put({ name, content: name, dest: at(`made/${name}`) });
        files.remove({ name: 'Remove', path: at('gone'), recursive: true });
      });
    });
    expect(host).toMatchObject({ status: 'failed', rolledBack: true, leftBehind: undefined });
    expect(namesWith(host, 'rolledBack')).toEqual(['Put', 'a', 'b', 'c', 'Remove', 'Reload', 'Fail', 'Reload']);
    expect(describeTree(at())).toEqual({ ...tree, before: '644 stays' });
    expect([log(), stored()]).toEqual([['new', 'old'], []]);
  });

  test('whose body fails runs no handler, and leaves only an earlier notification pending', async () => {
    const { at, run, reader, log } = site({ one: '1\n', two: '2\n' });
    const [one, two] = [reader('One', at('one')), reader('Two', at('two'))];
    await run(() => {
      files.put({ content: 'I\n', dest: at('one'), notify: one });
      transaction('T', () => {
        files.put({ content: 'II\n', dest: at('two'), notify: [one, two] });
        failing();
      });
    });
    expect(log()).toEqual([]);
    await run(() => files.file({ path: at('one') }));
    expect(log()).toEqual(['I']);
  });

  test('runs each `undo`, last first, with its settings, and names what has none', async () => {
    const { at, run, note, log, aside } = site();
    const deploy = () =>
      transaction('T', () => {
        server.shell({
          commands: [note('1'), note('2')],
          undo: sh`echo "$WORD $PWD" >>${aside('log')}`,
          env: { WORD: "it's" },
          chdir: at(),
        });
        server.shell({ name: 'Lasts', commands: note('3') });
        server.shell({ commands: note('4'), undo: note('not 4'), changedWhen: () => false });
        server.shell({ commands: sh`${note('5')}; false`.with({ undo: note('-5') }) });
      });
    expect(namesWith(await run(deploy, { dry: true }), 'irreversible')).toEqual(['Lasts']);
    const host = await run(deploy);
    expect(log()).toEqual(['1', '2', '3', '4', '5', '-5', `it's ${at()}`]);
    expect(host).toMatchObject({ rolledBack: true, leftBehind: ['"Lasts" cannot be undone.'] });
    expect(namesWith(host, 'rolledBack')).not.toContain('Lasts');
  });

  test('that cannot be put back says what is left, and the next run tries again', async () => {
    const { at, run, stored } = site({ conf: 'old' });
    const undo = sh`[ -e ${at('mended')} ] || { echo 'not yet' >&2; exit 4; }`;
    const host = await run(() =>
      transaction('T', { check: failing }, () => {
        files.put({ content: 'new', dest: at('conf') });
        server.shell({ commands: 'true', undo });
      }),
    );
    expect(host.rolledBack).toBe(false);
    expect(host.leftBehind).toEqual([
      'Could not take back true: failed with exit code 4: not yet',
      expect.stringMatching(/^The originals are in \/.*\/transaction-/),
    ]);
    expect(read(at('conf'))).toBe('old');

    const other = () => files.put({ content: '', dest: at('other') });
    expect(await run(other)).toMatchObject({ status: 'failed', error: expect.stringContaining('not yet') });
    expect(existsSync(at('other'))).toBe(false);
    writeFileSync(at('mended'), '');
    expect(statuses(await run(other))).toEqual(['changed', 'changed']);
    expect(stored()).toEqual([]);
  });

  test('keeps a failed undo from being overtaken by an earlier one on the same path', async () => {
    const { at, run } = site({ 'dir/a': 'old' });
    const host = await run(() =>
      transaction('T', { check: failing }, () => {
        files.put({ content: 'one', dest: at('dir/a') });
        files.put({ content: 'two', dest: at('dir/a') });
        server.shell({ commands: sh`mv ${at('dir')} ${at('away')}; ln -s away ${at('dir')}` });
      }),
    );
    expect(host.leftBehind.slice(0, 2)).toEqual([
      expect.stringContaining('a link has taken its place'),
      expect.stringContaining('not tried'),
    ]);
    expect(read(at('away/a'))).toBe('two');
    await run(() => server.shell({ commands: 'true' }));
    rmSync(at('dir'));
    renameSync(at('away'), at('dir'));
    await run(() => server.shell({ commands: 'true' }));
    expect(read(at('dir/a'))).toBe('old');
  });

  test("replays a handler's commands if the handler fails on the old state", async () => {
    const { at, run, aside, log } = site({ conf: 'old\n' });
    const reload = handler('Reload', () => {
      server.shell({ commands: sh`grep new ${at('conf')}`, changedWhen: false });
      server.shell({ commands: sh`cat ${at('conf')} >>${aside('log')}` });
    });
    const host = await run(() =>
      transaction('T', { check: failing }, () => files.put({ content: 'new\n', dest: at('conf'), notify: reload })),
    );
    expect(log()).toEqual(['new', 'old']);
    expect(host.leftBehind).toEqual([expect.stringContaining('The handler "Reload" failed when it ran again')]);
  });

  test('is put back by an interrupt, with handlers that wait', async () => {
    const { at, start, reader, log, note } = site({ conf: 'old\n' });
    const waits = handler('Wait', () => {
      server.wait({ port: 1, present: false });
      server.shell({ commands: note('waited') });
    });
    const notify = [reader('Reload', at('conf')), waits];
    const { state, done } = start(() =>
      transaction('T', () => {
        files.put({ content: 'new\n', dest: at('conf'), notify });
        flushHandlers();
        server.shell({ commands: 'true', changedWhen: false, onSuccess: () => state.interrupt() });
        files.file({ path: at('never') });
      }),
    );
    expect(await done).toMatchObject({ status: 'skipped', rolledBack: true, leftBehind: undefined });
    expect(log()).toEqual(['waited', 'new', 'waited', 'old']);
  });

  test('inside another is part of it, and so is what atRuntime calls', async () => {
    const { at, run, note, log } = site();
    const check = () => server.shell({ commands: note('inner'), changedWhen: false });
    const host = await run(async () => {
      await transaction('Outer', { check: async () => void failing() }, async () => {
        transaction('Inner', { check }, () => files.file({ path: at('a') }));
        await Promise.resolve();
        atRuntime('Later', () => files.file({ name: 'b', path: at('b') }));
      });
    });
    expect([describeTree(at()), log()]).toEqual([{}, ['inner']]);
    expect(namesWith(host, 'rolledBack')).toContain('b');
  });

  test('that stopHost cuts short is still checked', async () => {
    const { at, run } = site();
    const host = await run(() =>
      transaction('T', { check: failing }, () => {
        files.file({ path: at('a') });
        stopHost();
      }),
    );
    expect([host.rolledBack, describeTree(at())]).toEqual([true, {}]);
  });

  test('in a rollout is put back on the first host, and never reaches the others', async () => {
    const { at, run } = site({ a: 'old', b: 'old' });
    const { report } = await run(
      ({ host }) =>
        rolling({}, () =>
          transaction('T', { check: failing }, () => files.put({ content: 'new', dest: at(host.name) })),
        ),
      { hosts: ['a', 'b'] },
    );
    expect(report.hosts.map(({ status, rolledBack }) => [status, rolledBack])).toEqual([
      ['failed', true],
      ['skipped', undefined],
    ]);
    expect(describeTree(at())).toEqual({ a: '644 old', b: '644 old' });
  });

  test.for([{}, { NO_WAIT: true }, { SERIAL: true }])(
    'is kept on the hosts where it succeeds, with %o',
    async (config) => {
      const { at, run } = site();
      await run(
        ({ host }) =>
          transaction('T', { check: () => host.name === 'a' && failing() }, () => files.file({ path: at(host.name) })),
        { hosts: ['a', 'b'], config },
      );
      expect(Object.keys(describeTree(at()))).toEqual(['b']);
    },
  );

  test('is put back on all hosts when a step that runs once for them fails', async () => {
    const { at, run } = site();
    const { report } = await run(
      ({ host }) =>
        transaction('T', () => {
          files.file({ path: at(host.name) });
          server.shell({ commands: 'false', runOnce: true, changedWhen: false });
        }),
      { hosts: ['a', 'b'] },
    );
    expect([report.hosts.map(({ rolledBack }) => rolledBack), describeTree(at())]).toEqual([[true, true], {}]);
  });

  test('is put back by its timer while its check hangs', async () => {
    const { at, run, reader, log } = site({ conf: 'old\n' });
    const notify = reader('Reload', at('conf'));
    const untilOld = sh`until grep -q old ${at('conf')}; do sleep 0.1; done`;
    const check = () => server.shell({ commands: untilOld, changedWhen: false });
    const host = await run(() =>
      transaction('T', { check, revertAfter: 2 }, () => files.put({ content: 'new\n', dest: at('conf'), notify })),
    );
    expect(host).toMatchObject({ rolledBack: true, error: expect.stringContaining('No new connection confirmed') });
    expect(log()).toEqual(['new', 'old']);
  });

  test('moves back what was moved, over what a program has made in its place', async () => {
    const { at, run } = site({ log: 'old' });
    await run(() =>
      transaction('T', { check: failing }, () => {
        files.rename({ src: at('log'), dest: at('log.1') });
        server.shell({ commands: sh`echo anew >${at('log')}` });
      }),
    );
    expect(describeTree(at())).toEqual({ log: '644 old' });
  });

  test('is held to a saved plan, `undo` included', async () => {
    const { at, run, aside } = site();
    const deploy = (undo) => () => transaction('T', () => server.shell({ commands: sh`touch ${at('a')}`, undo }));
    await run(deploy('true'), { savePlan: aside('plan') });
    await expect(run(deploy('rm -rf elsewhere'), { plan: aside('plan') })).rejects.toThrow('undo it with rm -rf');
    expect(statuses(await run(deploy('true'), { plan: aside('plan') }))).toEqual(['changed']);
  });

  test('warns when it is kept without its check', async () => {
    const { at, run } = site();
    const deploy = () => transaction('T', { check: failing }, () => files.file({ path: at('a') }));
    expect((await run(deploy, { skip: ['Fail'] })).warnings).toEqual([expect.stringContaining('check was left out')]);
  });

  test.for([
    ['cannot put b back', () => transaction('T', () => server.shell({ commands: 'true', delegateTo: 'b' }))],
    ['rolling cannot be used inside a transaction', () => transaction('T', () => rolling({}, () => {}))],
    ['Give `revertAfter` to that one', () => transaction('T', () => transaction('U', { revertAfter: 5 }, () => {}))],
    ['inside a handler, a check', () => transaction('T', { check: () => transaction('U', () => {}) }, () => {})],
    ['must be from 1 to 86400', () => transaction('T', { revertAfter: 0 }, () => {})],
    ['revertAfter', () => transaction('T', { revertAftr: 5 }, () => {})],
    ['Put `await` before', () => [transaction('T', async () => {}), failing()]],
    [
      '`undo` must be a shell command',
      () => transaction('T', () => server.shell({ commands: sh`:`.with({ undo: () => {} }) })),
    ],
  ])('is refused: %s', async ([message, deploy]) => {
    await expect(site().run(deploy, { hosts: ['a', 'b'] })).rejects.toThrow(message);
  });
});
