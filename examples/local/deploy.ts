import { deploy, facts, files, handler, server, task } from 'fig-deploy';

export default deploy(
  {
    description: 'Lay out a small web site in a folder of this machine. It needs no root.',
    data: { port: 8080 },
    args: {
      folder: { type: 'string', positional: true, description: 'Where the site goes' },
      title: { type: 'string', default: 'Hello', description: 'The heading of its page' },
    },
  },
  async ({ host, args: { folder, title } }) => {
    const hostname = await host.getFact(facts.server.Hostname);

    // Runs once at the end, and only if something that notifies it has changed.
    const reload = handler('Reload', () => {
      server.shell({ name: 'Note the time', commands: 'date >> reloads.log', chdir: folder });
    });

    task('Content', () => {
      files.directory({ name: 'Create the release', path: `${folder}/releases/1`, mode: '755' });
      files.template({
        name: 'Write the page',
        src: 'templates/index.html.j2',
        dest: `${folder}/releases/1/index.html`,
        mode: '644',
        data: { title, hostname },
      });
      files.link({ name: 'Make it current', path: `${folder}/current`, target: 'releases/1' });
    });

    files.line({
      name: 'Set the port',
      path: `${folder}/site.conf`,
      line: /^port = .*/,
      replace: `port = ${host.data.port}`,
      notify: reload,
    });
  },
);
