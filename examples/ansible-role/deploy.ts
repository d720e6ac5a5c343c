import { ansibleVars, apt, deploy, files, handler, server } from 'fig-deploy';

interface Site {
  site_root: string;
  site_config: string;
  site_group: string;
}

const reload = handler('Reload nginx', () => {
  server.service({ service: 'nginx', reloaded: true });
});

export default deploy<Site>({ ansibleRole: 'roles/site' }, async ({ host }) => {
  await ansibleVars('{{ ansible_os_family }}.yml', () => {
    const { site_root, site_config, site_group } = host.data;
    apt.packages({ packages: ['nginx'] });
    files.directory({ path: site_root, group: site_group, mode: '755' });
    files.put({ src: 'robots.txt', dest: `${site_root}/robots.txt`, mode: '644' });
    files.template({ src: 'report.cron.j2', dest: '/etc/cron.d/site-report', mode: '644' });
    files.template({ src: 'site.conf.j2', dest: site_config, mode: '644', notify: reload });
    server.service({ service: 'nginx', running: true, enabled: true });
  });
});
