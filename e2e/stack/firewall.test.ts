import { facts, files, iptables, nftables } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { factOf, settles, statuses, unchanged } from '../packages/apply.ts';
import { hasDocker, startHost, type TestHost } from '../support/index.ts';

const rules = (port) => `#!/usr/sbin/nft -f
table inet guard {
  set seen { type ipv4_addr; flags dynamic, timeout; }
  chain input {
    type filter hook input priority 0; policy accept
    iif eth0 accept
    tcp dport { 9001, ${port} } counter add @seen { ip saddr timeout 1h } reject
  }
}
`;

// Every rule here lives in the network namespace of a test host.
describe.skipIf(!hasDocker())('firewalls', () => {
  let host: TestHost;
  beforeAll(async () => {
    host = await startHost({ image: 'tools', capabilities: ['NET_ADMIN', 'SYS_ADMIN'] });
  });

  test('iptables chains and rules come and go', async () => {
    const all = (present) => {
      iptables.rule({ chain: 'INPUT', jump: 'WEB', protocol: 'tcp', destinationPort: 'http', present });
      iptables.rule({
        chain: 'WEB',
        jump: 'DROP',
        notSource: '10.1.2.3/8',
        extras: `-m comment --comment "it's $x"`,
        present,
      });
      iptables.rule({ chain: 'WEB', jump: 'ACCEPT', inInterface: 'lo', append: false, present });
      iptables.rule({
        table: 'nat',
        chain: 'OUTPUT',
        jump: 'REDIRECT',
        protocol: 'udp',
        sourcePort: '5:9',
        toPorts: 53,
        present,
      });
      iptables.rule({ version: 6, chain: 'INPUT', jump: 'DROP', source: 'fd00:0::1', present });
    };
    const deploy = () => {
      iptables.chain({ chain: 'WEB' });
      iptables.chain({ chain: 'FORWARD', policy: 'DROP' });
      all(true);
    };
    expect(await statuses(host, deploy, true)).toEqual(Array(7).fill('changed'));
    await settles(host, deploy);
    expect((await host.sh('iptables -S; ip6tables -S INPUT')).split('\n')).toEqual([
      '-P INPUT ACCEPT',
      '-P FORWARD DROP',
      '-P OUTPUT ACCEPT',
      '-N WEB',
      '-A INPUT -p tcp -m tcp --dport 80 -j WEB',
      '-A WEB -i lo -j ACCEPT',
      `-A WEB ! -s 10.0.0.0/8 -m comment --comment "it\\'s $x" -j DROP`,
      '-P INPUT ACCEPT',
      '-A INPUT -s fd00::1/128 -j DROP',
    ]);
    expect(await factOf(host, facts.iptables.IptablesRules, { table: 'nat' })).toMatchObject([
      { chain: 'OUTPUT', protocol: 'udp', jump: 'REDIRECT' },
    ]);

    const absent = { chain: 'WEB', jump: 'DROP', present: false };
    expect((await statuses(host, () => iptables.rule({ ...absent, extras: '--nonsense' })))[0]).toMatch(
      /unknown option/,
    );
    expect((await statuses(host, () => iptables.rule({ ...absent, sudoUser: 'deploy' })))[0]).toMatch(/must be root/);

    await host.sh('iptables -A WEB -i lo -j ACCEPT');
    await settles(host, () => {
      all(false);
      iptables.chain({ chain: 'WEB', present: false });
      iptables.chain({ chain: 'FORWARD', policy: 'ACCEPT' });
    });
    expect(await host.sh('iptables-save; ip6tables-save')).not.toMatch(/^-A|WEB|DROP/m);
  });

  test('an nftables ruleset replaces its own tables, and only when they differ', async () => {
    await host.sh('nft add table ip other');
    const deploy = (port) => () => {
      files.put({ content: rules(port), dest: '/etc/guard.nft' });
      nftables.ruleset({ path: '/etc/guard.nft' });
    };
    expect(await statuses(host, deploy(9000), true)).toEqual(['changed', 'changed']);
    expect(await host.sh('nft list tables')).not.toContain('guard');
    await settles(host, deploy(9000));

    await host.exec('curl -s 127.0.0.1:9000');
    await unchanged(host, deploy(9000));
    expect(await host.sh('nft list table inet guard')).toMatch(/127\.0\.0\.1.*counter packets [1-9]/s);

    await settles(host, deploy(9002));
    const loaded = await host.sh('nft list ruleset');
    expect(loaded.match(/dport \{.*?\}/g)).toEqual(['dport { 9001, 9002 }']);
    expect(loaded).toContain('table ip other');

    expect((await statuses(host, () => nftables.ruleset({ content: rules('nonsense') })))[0]).toMatch(
      /refuses.*content:7:/s,
    );
    expect(await host.sh('nft list ruleset')).toBe(loaded);

    await host.sh('nft add rule inet guard input drop');
    await settles(host, () => nftables.ruleset({ path: '/etc/guard.nft' }));
    expect(await host.sh('nft list ruleset')).toBe(loaded);
  });

  test('without a spare namespace, it is loaded and then compared', async () => {
    await host.sh('ln -s /bin/false /usr/local/bin/unshare');
    await settles(host, () => nftables.ruleset({ content: rules(9003) }));
    await host.sh('nft add table ip later');
    await unchanged(host, () => nftables.ruleset({ content: rules(9003) }));
    expect((await host.sh('nft list ruleset')).match(/dport \{.*?\}/g)).toEqual(['dport { 9001, 9003 }']);
    await host.sh('rm /usr/local/bin/unshare');
  });

  test('`flush ruleset` removes every other table', async () => {
    await settles(host, () => nftables.ruleset({ content: 'flush ruleset' }));
    expect(await host.sh('nft list ruleset')).toBe('');
  });
});
