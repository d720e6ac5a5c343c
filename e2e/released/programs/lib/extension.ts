import { arg, call, connector, fact, files, inventorySource, operation, sh, spawnPipe } from 'fig-deploy';

connector({
  name: 'box',
  connect: ({ target }) => ({ open: (command) => spawnPipe(['env', `BOX=${target}`, ...command]) }),
});

inventorySource({
  name: 'shelf',
  load: ({ target }) => ({ groups: { boxes: [[`@box/${target}1`, { size: 1 }], `@box/${target}2`] } }),
});

export const Flags = fact({
  name: 'app.Flags',
  command: () => sh`cat "out/$BOX.flags" 2>/dev/null || true`,
  default: (): string[] => [],
  process: (lines) => lines,
  async predict(_, { effects, host }): Promise<string[]> {
    const raised = effects.flatMap((effect) => (effect.kind === 'app.flag' && 'flag' in effect ? [effect.flag] : []));
    return [...(await host.getFact(Flags)), ...raised.map(String)];
  },
});

export const flag = operation({
  name: 'app.flag',
  args: { flag: arg.name() },
  subject: ({ flag }) => flag,
  async *plan({ flag }, { host }) {
    if ((await host.getFact(Flags)).includes(flag)) return host.noop(`${flag} is raised`);
    const effect = { kind: 'app.flag', flag };
    yield sh`mkdir -p out && echo ${flag} >>"out/$BOX.flags"`.with({
      label: `raise ${flag}`,
      changes: [{ kind: 'note', text: `raise ${flag}` }],
      effects: [effect],
    });
  },
});

export const nameplate = operation({
  name: 'app.nameplate',
  args: { dir: arg.name() },
  idempotent: false,
  async *plan({ dir }) {
    yield* files.directory.plan({ path: dir });
    yield call(async ({ run }) => {
      await run(sh`echo "$BOX" >${dir}/name`);
    });
  },
});
