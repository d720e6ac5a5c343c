import { atRuntime, debug, deploy, facts, files, flushHandlers, handler, server, sh, task } from 'fig-deploy';
import { folderOf } from './lib/folder.ts';

export const config = { FAIL_PERCENT: 0 };

const reload = handler('Reload', ({ host }) => {
  server.shell({ name: 'Note the reload', commands: ['echo reloaded >>log'], chdir: folderOf(host) });
});

export default deploy({ data: { greeting: 'Hello' } }, async ({ host }) => {
  if (!host.groups.includes('web')) return;
  const dir = folderOf(host);
  const isNew = !(await host.getFact(facts.files.Directory, { path: dir }));
  debug('new', isNew);

  files.directory({ name: 'Make the folder', path: dir, mode: '750' });
  task('Settings', { notify: reload }, () => {
    files.template({ src: 'templates/site.conf.j2', dest: `${dir}/site.conf`, mode: '640', data: { enabled: true } });
    files.put({ name: 'Write the greeting', content: `${host.data.greeting}\n`, dest: `${dir}/motd`, mode: '644' });
    files.line({ name: 'Set the workers', path: `${dir}/app.ini`, line: /^workers=/, replace: 'workers=4' });
  });
  flushHandlers();

  const content = files.sync({ name: 'Copy the site', src: 'site', dest: `${dir}/www`, delete: true });
  files.link({ name: 'Link it', path: `${dir}/current`, target: 'www' });
  server.shell({ name: 'Warm up', commands: [sh`echo warmed >>${dir}/log`], if: () => content.didChange() });

  atRuntime('List the pages', async () => {
    const { stdoutLines } = await server.shell({ commands: ['ls www'], chdir: dir, changedWhen: false });
    await files.put({ content: `${stdoutLines.join(',')}\n`, dest: `${dir}/pages`, mode: '644' });
  });
});
