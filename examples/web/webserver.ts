import { apt, deploy, files, handler, rolling, server, systemd } from 'fig-deploy';
import { rotation } from './balancer.ts';

// A failed health check leaves the server drained and the handler pending, so the next run picks up from here.
const restart = handler('Restart the application', ({ host, inventory }) => {
  const rotate = (name: string, drained: boolean): void => {
    for (const delegateTo of inventory.getGroup('balancers')) rotation({ name, server: host, drained, delegateTo });
  };
  rotate('Drain', true);
  systemd.service({ name: 'Restart', service: 'app', restarted: true });
  server.wait({ name: 'Check its health', url: `http://127.0.0.1:${host.data.app_port}/health`, waitTimeout: 10 });
  rotate('Put back', false);
});

export const webserver = deploy(() => {
  apt.packages({ name: 'Install Python', packages: ['python3', 'curl'], update: true, cacheTime: 3600 });
  server.user({ name: 'Add the user', user: 'app', system: true, shell: '/usr/sbin/nologin' });

  rolling({ batch: [1, '25%'] }, () => {
    files.sync({ name: 'Upload the application', src: 'app', dest: '/srv/app', delete: true, notify: restart });
    files.template({ name: 'Define the service', dest: '/etc/systemd/system/app.service', notify: restart });
  });
  systemd.service({ name: 'Run the application', service: 'app', running: true, enabled: true });
});
