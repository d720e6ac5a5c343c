import { facts, operation, selinux, sh } from 'fig-deploy';
import { describe } from 'vitest';
import { testSamples } from '../support/samples.ts';

// Model-written after the formats in the source of semanage 3.4.
const port = (type, ports) => `${type.padEnd(30)} tcp      ${ports}\n`;
const mapping = (target, kind, type) => `${target.padEnd(50)} ${kind.padEnd(18)} system_u:object_r:${type}:s0 \n`;
const OWN_PORTS = port('http_port_t', '3128');
const OWN_MAPPINGS = mapping('/srv/www(/.*)?', 'all files', 'httpd_sys_content_t');

const portTypes = operation({
  name: 'test.portTypes',
  async *plan(_, { host }) {
    for (const port of [80, 9000, 3128])
      yield sh`record ${String(await host.getFact(facts.selinux.SEPort, { protocol: 'tcp', port }))}`;
  },
});

describe('selinux', () => {
  testSamples(
    ['getsebool', 'setsebool', 'semanage', 'chcon', 'stat', 'record'],
    {
      'getsebool httpd_enable_cgi': 'httpd_enable_cgi --> on\n',
      'semanage boolean --list --noheading':
        'httpd_enable_cgi               (on   ,  off)  Allow httpd to enable cgi\n',
      'semanage port --list --noheading':
        port('http_port_t', '3128, 80, 443') +
        port('squid_port_t', '3128') +
        port('unreserved_port_t', '1024-32767') +
        port('xfs_port_t', '8990-9010'),
      'semanage port --list --noheading -C': OWN_PORTS,
      'semanage fcontext --list --noheading':
        mapping('/opt/app', 'directory', 'usr_t') + mapping('/srv(/.*)?', 'all files', 'var_t') + OWN_MAPPINGS,
      'semanage fcontext --list --noheading -C': OWN_MAPPINGS,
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
        deploy: () => selinux.fileContextMapping({ target: '/opt/app', seType: 'bin_t' }),
        runs: ['semanage fcontext --add --type bin_t /opt/app'],
      },
      "overrides the policy's mapping": {
        deploy: () => selinux.fileContextMapping({ target: '/srv(/.*)?', seType: 'usr_t' }),
        runs: ['semanage fcontext --modify --type usr_t /srv(/.*)?'],
      },
      "removes the host's own mappings only": {
        deploy() {
          for (const target of ['/srv(/.*)?', '/srv/www(/.*)?']) selinux.fileContextMapping({ target, present: false });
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
        runs: ['record http_port_t', 'record xfs_port_t', 'record http_port_t'],
      },
    },
  );
});
