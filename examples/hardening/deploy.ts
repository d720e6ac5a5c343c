import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { deploy, facts, fail, files, handler, server, stopHost, systemd, transaction } from 'fig-deploy';

export const config = { SUDO: true };

const GROUP = 'admins';

// Each file keys/<user>.pub makes one admin.
const admins = readdirSync(new URL('keys', import.meta.url))
  .filter((file) => file.endsWith('.pub'))
  .map((file) => basename(file, '.pub'));

// A reload leaves open connections alone, including the one that this run uses.
const reloadSshd = handler('Reload sshd', async ({ host }) => {
  const { id, like = [] } = (await host.getFact(facts.server.LinuxDistribution)) ?? {};
  systemd.service({ name: 'Reload sshd', service: [id, ...like].includes('debian') ? 'ssh' : 'sshd', reloaded: true });
});

function check(): void {
  server.shell({
    name: 'Check that sshd takes the new settings',
    commands: '/usr/sbin/sshd -T | grep -x "authenticationmethods publickey"',
    changedWhen: false,
  });
}

export default deploy(async ({ host }) => {
  if (admins.length === 0) fail('Nobody could log in afterwards. Put your public key in keys/<user>.pub first.');
  if (admins.includes('root')) fail('root cannot log in afterwards. Name keys/root.pub after an account of your own.');

  // The new way in comes first: if any of it fails, the host drops out before the old way is closed.
  server.group({ name: 'Add the admins group', group: GROUP });
  for (const user of admins) {
    server.user({
      name: `Add ${user}`,
      user,
      groups: [GROUP],
      append: true,
      shell: '/bin/bash',
      createHome: true,
      password: '*',
      publicKeys: `keys/${user}.pub`,
      deleteKeys: true,
    });
  }

  // Unless a new connection gets in, and gets its sudo, within a minute, the host takes these back by itself.
  transaction('Sudo', { revertAfter: 60 }, () => {
    files.template({
      name: 'Let admins use sudo',
      src: 'sudoers.j2',
      dest: `/etc/sudoers.d/${GROUP}`,
      data: { group: GROUP },
      mode: '440',
      validate: '/usr/sbin/visudo -cf %s',
    });
  });

  // Only an admin's connection can show that admins still get in.
  const login = await host.getFact(facts.server.User, { sudo: false });
  if (!admins.includes(login)) stopHost(`${login} is no admin: set ssh_user to ${admins.join(' or ')}, and run again`);

  transaction('SSH', { revertAfter: 60, check }, () => {
    // sshd takes the first value that it reads for a setting, so this file has to sort before those of the image.
    files.template({
      name: 'Allow only admins, and only with keys',
      src: 'sshd.conf.j2',
      dest: '/etc/ssh/sshd_config.d/00-hardening.conf',
      data: { group: GROUP },
      mode: '600',
      validate: '/usr/sbin/sshd -t -f %s',
      notify: reloadSshd,
    });
  });

  for (const [user, { groups }] of Object.entries(await host.getFact(facts.server.Users))) {
    if (!groups.includes(GROUP) || admins.includes(user)) continue;
    server.user({
      name: `Revoke the access of ${user}`,
      user,
      groups: groups.filter((group) => group !== GROUP),
      publicKeys: [],
      deleteKeys: true,
    });
  }
});
