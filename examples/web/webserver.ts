import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { apt, deploy, files, type Host, handler, releases, rolling, server, systemd } from 'fig-deploy';
import { rotation } from './balancer.ts';

// A release is built only once, so its name has to follow its content. A commit or a build number does too.
const version = contentHash(fileURLToPath(new URL('app', import.meta.url)));

function waitForHealth(name: string, host: Host): void {
  server.wait({ name, url: `http://127.0.0.1:${host.data.app_port}/health`, waitTimeout: 10 });
}

// If a release fails, `current` goes back and this runs again, which returns the old release to the rotation.
const restart = handler('Restart the application', ({ host, inventory }) => {
  const rotate = (name: string, drained: boolean): void => {
    for (const delegateTo of inventory.getGroup('balancers')) rotation({ name, server: host, drained, delegateTo });
  };
  rotate('Drain', true);
  systemd.service({ name: 'Restart', service: 'app', restarted: true });
  waitForHealth('Wait until it is well', host);
  rotate('Put back', false);
});

export const webserver = deploy(({ host }) => {
  apt.packages({ name: 'Install Python', packages: ['python3', 'curl'], update: true, cacheTime: 3600 });
  server.user({ name: 'Add the user', user: 'app', system: true, shell: '/usr/sbin/nologin' });

  const check = (): void => {
    systemd.service({ name: 'Run the application', service: 'app', running: true, enabled: true });
    waitForHealth('Check its health', host);
  };
  rolling({ batch: [1, '25%'] }, () => {
    files.template({ name: 'Define the service', dest: '/etc/systemd/system/app.service', notify: restart });
    releases.deploy({ name: 'Release', path: '/srv/app', version, notify: restart, check }, ({ dir }) => {
      files.sync({ name: 'Upload the application', src: 'app', dest: dir });
    });
  });
});

function contentHash(folder: string): string {
  const hash = createHash('sha256');
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (statSync(`${folder}/${name}`).isFile()) hash.update(`${name}\0`).update(readFileSync(`${folder}/${name}`));
  }
  return hash.digest('hex').slice(0, 12);
}
