import { readFileSync } from 'node:fs';
import { facts, operation, selinux, sh } from 'fig-deploy';
import { describe } from 'vitest';
import { testUnchecked } from '../support/unchecked.ts';

// Lines that semanage 3.4 printed of Debian 12's policy, after port 3128 and /srv/www were given types on the host. The
// answers of getsebool and stat are model-written.
const recorded = (name) => readFileSync(new URL(`recorded/semanage-3.4/${name}.txt`, import.meta.url), 'utf8');

const portTypes = operation({
  name: 'test.portTypes',
  async *plan(_, { host }) {
    for (const port of [80, 10005, 3128])
      yield sh`record ${String(await host.getFact(facts.selinux.SEPort, { protocol: 'tcp', port }))}`;
  },
});

describe('selinux', () => {
  testUnchecked(
    ['getsebool', 'setsebool', 'semanage', 'chcon', 'stat', 'record'],
    {
      'getsebool httpd_enable_cgi': 'httpd_enable_cgi --> on\n',
      'semanage boolean --list --noheading': recorded('boolean'),
      'semanage port --list --noheading': recorded('port'),
      'semanage port --list --noheading -C': recorded('port-local'),
      'semanage fcontext --list --noheading': recorded('fcontext'),
      'semanage fcontext --list --noheading -C': recorded('fcontext-local'),
      'stat -L -c %C /srv/www': 'unconfined_u:object_r:var_t:s0:c1\n',
    },
    {
      'a boolean that holds is no change': {
        deploy: () => selinux.boolean({ boolName: 'httpd_enable_cgi', value: true }),
        runs: [],
      },
      'turns a boolean off': {
        deploy: () => selinux.boolean({ boolName: 'httpd_enable_cgi', value: 'off' }),
        runs: ['setsebool httpd_enable_cgi off'],
      },
      'makes a boolean last that holds only until the next boot': {
        deploy: () => selinux.boolean({ boolName: 'httpd_enable_cgi', value: 'on', persistent: true }),
        runs: ['setsebool -P httpd_enable_cgi on'],
      },
      'an unknown boolean is an error': {
        deploy: () => selinux.boolean({ boolName: 'nope', value: false }),
        replies: { 'getsebool nope': { exitCode: 255, stderr: 'Error getting active value for nope\n' } },
        runs: [],
        error: 'active value for nope',
      },
      "a file's type that holds is no change": {
        deploy: () => selinux.fileContext({ path: '/srv/www', seType: 'var_t' }),
        runs: [],
      },
      "sets a file's type": {
        deploy: () => selinux.fileContext({ path: '/srv/www', seType: 'httpd_sys_content_t' }),
        runs: ['chcon -t httpd_sys_content_t /srv/www'],
      },
      'a mapping that holds is no change': {
        deploy: () => selinux.fileContextMapping({ target: '/srv/www(/.*)?', seType: 'httpd_sys_content_t' }),
        runs: [],
      },
      'adds a mapping beside one for directories only': {
        deploy: () => selinux.fileContextMapping({ target: '/opt', seType: 'bin_t' }),
        runs: ['semanage fcontext --add --type bin_t /opt'],
      },
      "overrides the policy's mapping": {
        deploy: () => selinux.fileContextMapping({ target: '/srv/.*', seType: 'usr_t' }),
        runs: ['semanage fcontext --modify --type usr_t /srv/.*'],
      },
      "removes the host's own mappings only": {
        deploy() {
          for (const target of ['/srv/.*', '/srv/www(/.*)?']) selinux.fileContextMapping({ target, present: false });
        },
        runs: ['semanage fcontext --delete /srv/www(/.*)?'],
      },
      'adds a port that only a range holds': {
        deploy: () => selinux.port({ protocol: 'tcp', portNum: 2222, seType: 'ssh_port_t' }),
        runs: ['semanage port --add --type ssh_port_t --proto tcp 2222'],
      },
      "overrides the policy's port": {
        deploy: () => selinux.port({ protocol: 'tcp', portNum: 443, seType: 'ssh_port_t' }),
        runs: ['semanage port --modify --type ssh_port_t --proto tcp 443'],
      },
      'a port that was overridden is no change': {
        deploy: () => selinux.port({ protocol: 'tcp', portNum: 3128, seType: 'http_port_t' }),
        runs: [],
      },
      "removes the host's own ports only": {
        deploy() {
          for (const portNum of [80, 3128]) selinux.port({ protocol: 'tcp', portNum, present: false });
        },
        runs: ['semanage port --delete --proto tcp 3128'],
      },
      'a port has the type of its narrowest range': {
        deploy: () => portTypes(),
        runs: ['record http_port_t', 'record http_cache_port_t', 'record http_port_t'],
      },
    },
  );
});
