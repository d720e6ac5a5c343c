import { addDeploy, addOp, Config, connectAll, facts, files, Inventory, runOps, State, server } from 'fig-deploy';

async function run(approve) {
  const asked = [];
  const events = [];
  const inventory = new Inventory({ groups: { web: [['web1', { word: 'hello' }]] }, data: { connect_to: '@local' } });
  const state = new State(inventory, new Config({ ENV: { WHO: 'library' } }), {
    confirm(steps) {
      asked.push(`confirm ${steps.map(({ name }) => name).join(', ')}`);
      return approve;
    },
    step({ name }) {
      asked.push(`step ${name}`);
      return name === 'Skip me' ? 'skip' : 'run';
    },
  });
  state.addCallbackHandler({
    hostConnect: ({ host }) => events.push(`connect ${host.name}`),
    operationHostSuccess: ({ host, result }) => events.push(`${host.name} ${result.name} ${result.status}`),
    operationHostSkip: ({ host, result }) => events.push(`${host.name} ${result.name} ${result.status}`),
  });
  state.addCallbackHandler((event) => event.type === 'stageStart' && events.push(`stage ${event.stage}`));

  await connectAll(state);
  const said = await inventory.getGroup('web')[0].getFact(facts.server.Command, { command: 'echo fact' });
  const greetings = addOp(state, server.shell, { name: 'Greet', commands: ['echo "$WHO"'] });
  addDeploy(state, ({ host }) => {
    files.put({ name: 'Write', content: `${host.data.word}\n`, dest: 'out/word', mode: '644' });
    files.put({ name: 'Skip me', content: 'no\n', dest: 'out/skipped', mode: '644' });
  });
  const report = await runOps(state);
  const handles = approve ? [...greetings].map(([host, handle]) => [host.name, handle.stdout, handle.didChange()]) : [];
  return { asked, events, said, handles, report };
}

console.log(JSON.stringify({ declined: await run(false), approved: await run(true) }));
