import { apt, crontab, deploy, files, git, server } from 'fig-deploy';

export const config = { SUDO: true };

const KEY = 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8g bench';

export default deploy(() => {
  apt.packages({ packages: ['bench-one', 'bench-two'] });
  apt.packages({ packages: ['bench-three'] });
  server.group({ group: 'staffers' });
  for (const user of ['op0', 'op1', 'op2']) {
    server.user({ user, groups: ['staffers'], shell: '/bin/sh' });
    server.userAuthorizedKeys({ user, publicKeys: [KEY] });
  }
  for (let i = 0; i < 2; i++) {
    crontab.crontab({ command: `/usr/bin/bench-job ${i}`, cronName: `job ${i}`, user: 'op0', minute: String(i) });
  }
  git.repo({ src: '/srv/origin.git', dest: '/srv/server/code', branch: 'main' });
  files.directory({ path: '/srv/server/conf', mode: '755' });
  for (let index = 0; index < 3; index++) {
    const dest = `/srv/server/conf/s${index}.conf`;
    files.template({ src: 'templates/app.conf.j2', dest, mode: '644', data: { index } });
  }
});
