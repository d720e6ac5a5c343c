import { deploy, files, handler, server } from 'fig-deploy';

const restart = handler('Restart the app', () => {
  server.shell({ commands: ['echo restarted >>out/log'] });
});

export default deploy(({ host }) => {
  files.put({ content: 'workers=4\n', dest: 'out/app.ini', notify: restart });
  if (host.data.broken) server.shell({ commands: ['false'] });
});
