import { deploy, files, server } from 'fig-deploy';

export const config = { SUDO: true };

export default deploy(() => {
  server.group({ group: 'app' });
  server.user({ user: 'app', group: 'app', home: '/home/app', shell: '/bin/sh' });
  for (let i = 0; i < 5; i++) {
    files.directory({ path: `/srv/app/d${i}`, user: 'app', group: 'app', mode: '750' });
  }
  for (let index = 0; index < 8; index++) {
    const dest = `/srv/app/d0/s${index}.conf`;
    files.template({ src: 'templates/app.conf.j2', dest, user: 'app', mode: '640', data: { index } });
  }
  for (let i = 0; i < 4; i++) {
    files.put({ src: 'files/asset.txt', dest: `/srv/app/d1/a${i}.txt`, user: 'app', mode: '644' });
  }
  for (let i = 0; i < 6; i++) {
    files.line({ path: '/srv/app/d2/env', line: new RegExp(`^KEY${i}=.*`), replace: `KEY${i}=value${i}` });
  }
  for (let i = 0; i < 2; i++) {
    files.block({ path: `/srv/app/d3/b${i}`, content: `block ${i}`, marker: '# {mark} BLOCK' });
  }
  for (let i = 0; i < 3; i++) {
    files.link({ path: `/srv/app/d4/l${i}`, target: `/srv/app/d0/s${i}.conf` });
  }
});
