import { apt, deploy, files, handler, systemd } from 'fig-deploy';

export const config = { SUDO: true };

const APACHE = '/etc/apache2';

const restart = handler('Restart Apache', () => {
  systemd.service({ name: 'Restart Apache', service: 'apache2', restarted: true });
});

export default deploy(
  {
    description: 'Serve a site with Apache, and pass /api/ on to an application',
    args: {
      domain: { type: 'string', positional: true, description: "The site's name" },
      backend: { type: 'string', default: 'http://127.0.0.1:8000', description: 'Where /api/ goes' },
    },
  },
  ({ args: { domain } }) => {
    apt.packages({ name: 'Install Apache', packages: ['apache2'], update: true, cacheTime: 3600 });

    for (const module of ['proxy', 'proxy_http']) {
      files.link({
        name: `Enable ${module}`,
        path: `${APACHE}/mods-enabled/${module}.load`,
        target: `../mods-available/${module}.load`,
        notify: restart,
      });
    }

    files.builder({
      defaults: { mode: 'a=rX,u+w' },
      items: [
        { path: `/var/www/${domain}`, action: 'directory' },
        { path: `/var/www/${domain}/index.html` },
        { path: `${APACHE}/sites-available/${domain}.conf`, src: 'site.conf.j2', notify: restart },
        {
          path: `${APACHE}/sites-enabled/${domain}.conf`,
          action: 'symlink',
          src: `../sites-available/${domain}.conf`,
          notify: restart,
        },
      ],
    });

    systemd.service({ name: 'Run Apache', service: 'apache2', running: true, enabled: true });
  },
);
