import { deploy, fail, server, stopHost } from 'fig-deploy';

export default deploy(({ host }) => {
  if (host.name === 'lb') fail('This one is not for us.');
  server.shell({ name: 'May fail', commands: ['echo out; echo err >&2; exit 3'], ignoreErrors: true });
  if (host.name === 'web3') stopHost('It is a spare.');
  server.shell({ name: 'Must pass', commands: [host.name === 'web2' ? 'false' : 'true'], retries: 1, retryDelay: 0 });
  server.shell({ name: 'Last', commands: ['echo "$WORD"'], env: { WORD: 'done' } });
});
