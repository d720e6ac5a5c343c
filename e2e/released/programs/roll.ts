import { deploy, files, handler, rolling, server, sh } from 'fig-deploy';

const note = (text: string) => [sh`echo ${text} >>out/log`];

const restart = handler('Restart', ({ host }) => {
  server.shell({ commands: note(`restart ${host.name}`) });
});

export default deploy(({ host }) => {
  if (!host.groups.includes('web')) return;
  files.directory({ name: 'Prepare', path: 'out', runOnce: true });
  rolling({ batch: 1 }, () => {
    server.shell({ name: 'Drain', commands: note(`drain ${host.name}`), delegateTo: 'lb' });
    files.put({ name: 'Update', content: '2\n', dest: `out/${host.name}.version`, mode: '644', notify: restart });
  });
});
