import { freebsd, pkg } from 'fig-deploy';
import { describe } from 'vitest';
import { testSamples } from '../support/samples.ts';
import { testUnchecked } from '../support/unchecked.ts';

describe('pkg', () => {
  testUnchecked(
    ['pkg'],
    {
      'pkg -N': '',
      'pkg query -a %n %v %o %a':
        'nginx 1.26.1,3 www/nginx 0\npy311-pip 23.3.2 devel/py-pip 0\nzstd 1.5.6 archivers/zstd 1\n',
      'pkg -j web install -n -r local nginx': {
        stdout: 'New packages to be INSTALLED:\n\tnginx: 1.26.2,3\n',
        exitCode: 1,
      },
      'pkg upgrade -n www/nginx': 'Installed packages to be UPGRADED:\n\tnginx: 1.26.1,3 -> 1.26.2,3\n',
      'pkg delete -n nginx': 'Installed packages to be REMOVED:\n\tnginx: 1.26.1,3\n',
      'pkg upgrade -n': {
        stdout:
          'New packages to be INSTALLED:\n\tpcre2: 10.43\n\nInstalled packages to be UPGRADED:\n\tnginx: 1.26.1,3 -> 1.26.2,3\n\nNumber of packages to be upgraded: 1\n',
        exitCode: 1,
      },
    },
    {
      'knows a package by name, version and origin': {
        deploy: () => pkg.packages({ packages: ['nginx', 'py311-pip-23.3.2', 'www/nginx'] }),
        runs: [],
      },
      'installs in a jail from one repository': {
        deploy: () => pkg.packages({ packages: 'nginx', jail: 'web', reponame: 'local' }),
        replies: { 'pkg -j web query -a %n %v %o %a': '' },
        runs: ['pkg -j web install -r local nginx'],
      },
      'installs before pkg itself is there': {
        deploy: () => pkg.packages({ packages: 'nginx' }),
        replies: { 'pkg -N': { exitCode: 1 } },
        runs: ['pkg install nginx'],
      },
      'upgrades only what is outdated': {
        deploy: () => pkg.packages({ packages: ['www/nginx', 'py311-pip'], latest: true }),
        runs: ['pkg upgrade www/nginx'],
      },
      'marks a dependency as wanted': { deploy: () => pkg.packages({ packages: 'zstd' }), runs: ['pkg set -A 0 zstd'] },
      removes: {
        deploy: () => pkg.packages({ packages: ['nginx', 'git'], present: false }),
        runs: ['pkg delete nginx'],
      },
      'upgrades everything': { deploy: () => pkg.upgrade(), runs: ['pkg upgrade'] },
      'a failed look for upgrades is an error': {
        deploy: () => pkg.upgrade(),
        replies: { 'pkg upgrade -n': { stderr: 'pkg: no repository\n', exitCode: 1 } },
        runs: [],
        error: 'no repository',
      },
      'removes unneeded packages': {
        deploy: () => pkg.autoremove(),
        replies: { 'pkg autoremove -n': 'Installed packages to be REMOVED:\n\tpcre2: 10.43\n' },
        runs: ['pkg autoremove'],
      },
      'refreshing and cleaning are no change': {
        deploy: () => [pkg.update({ force: true }), pkg.autoremove(), pkg.clean({ allPkg: true })],
        replies: { 'pkg autoremove -n': 'Nothing to do.\n' },
        runs: ['pkg update -f', 'pkg clean -a'],
        status: 'unchanged',
      },
    },
  );
});

// A stand-in's replies do not change, so the check after a change is off, except where it is the point.
const service = (args) => freebsd.service({ verify: false, ...args });
const sysrc = (args) => freebsd.sysrc({ verify: false, ...args });

describe('freebsd.service', () => {
  testSamples(
    ['service'],
    {
      'service -l': 'cron\nsshd\nnginx\n',
      'service sshd onestatus': 'sshd is running as pid 812.\n',
      'service sshd enabled': '',
      'service nginx onestatus': { stdout: 'nginx is not running.\n', exitCode: 1 },
      'service nginx enabled': { exitCode: 1 },
    },
    {
      'a running, enabled service is no change': {
        deploy: () => service({ service: 'sshd', enabled: true }),
        runs: [],
      },
      'enables and starts': {
        deploy: () => service({ service: 'nginx', enabled: true, reloaded: true }),
        runs: ['service nginx enable', 'service nginx onestart'],
      },
      'stops and disables': {
        deploy: () => service({ service: 'sshd', running: false, enabled: false }),
        runs: ['service sshd onestop', 'service sshd disable'],
      },
      'starts a script that has no status': {
        deploy: () => freebsd.service({ service: 'cron' }),
        replies: {
          'service cron onestatus': {
            stderr: "unknown directive 'status'.\nUsage: /etc/rc.d/cron (start|stop)\n",
            exitCode: 1,
          },
          'service cron enabled': '',
        },
        runs: ['service cron onestart'],
      },
      'fails where enabling has no effect': {
        deploy: () => freebsd.service({ service: 'nginx', running: null, enabled: true }),
        runs: ['service nginx enable'],
        error: 'enabled is false, not true',
      },
      'fails for an unknown service': {
        deploy: () => service({ service: 'ssh' }),
        runs: [],
        error: 'no service ssh',
      },
    },
  );
});

describe('freebsd.sysrc', () => {
  const SET = 'hostname: old\ncloned_interfaces: lo1 bridge0\n';
  testSamples(
    ['sysrc'],
    { 'sysrc -a': SET, 'sysrc -A': `${SET}sshd_enable: NO\nlocal_startup: /usr/local/etc/rc.d\n` },
    {
      'sets over a default, and over a value only when told to': {
        deploy: () => [
          sysrc({ parameter: 'sshd_enable', value: 'YES' }),
          sysrc({ parameter: 'hostname', value: 'kept' }),
          sysrc({ parameter: 'hostname', value: 'new', overwrite: true }),
        ],
        runs: ['sysrc sshd_enable=YES', 'sysrc hostname=new'],
      },
      'adds, takes out and deletes': {
        deploy: () => [
          sysrc({ parameter: 'local_startup', value: '/opt/rc.d', command: 'add' }),
          sysrc({ parameter: 'cloned_interfaces', value: 'lo1', command: 'sub' }),
          sysrc({ parameter: 'hostname', command: 'del' }),
        ],
        runs: [
          'sysrc local_startup=/usr/local/etc/rc.d /opt/rc.d',
          'sysrc cloned_interfaces=bridge0',
          'sysrc -x hostname',
        ],
      },
      'does not add to a value that would be written back wrongly': {
        deploy: () => sysrc({ parameter: 'app_flags', value: '-v', command: 'add' }),
        replies: { 'sysrc -A': 'app_flags: --title "my app"\n' },
        runs: [],
        error: 'cannot write back',
      },
      'what already holds is no change': {
        deploy: () => [
          sysrc({ parameter: 'cloned_interfaces', value: 'bridge0', command: 'add' }),
          sysrc({ parameter: 'cloned_interfaces', value: 'lo', command: 'sub' }),
          sysrc({ parameter: 'sshd_enable', command: 'del' }),
        ],
        runs: [],
      },
    },
  );
});
