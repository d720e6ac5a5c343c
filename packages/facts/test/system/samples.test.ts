import { splitLines } from '@fig-deploy/core';
import { facts, parseSource } from '@fig-deploy/facts';
import { expect, test } from 'vitest';

// These samples are model-written, after each tool's manual. No test host runs BSD or macOS, or has disks or modules.
function parse(fact, text, args = {}) {
  return fact.process(splitLines(text), { stdout: Buffer.from(text), stderr: '', exitCode: 0, args });
}

test('Mounts reads the kernel table, and the mount of FreeBSD, OpenBSD and macOS', () => {
  expect(parse(facts.server.Mounts, 'table\na /x\\040y ext4 rw 0 0\nb /x\\040y xfs ro,noatime 0 0\n')).toEqual({
    '/x y': { device: 'b', type: 'xfs', options: ['ro', 'noatime'] },
  });
  const prose = `prose
/dev/ada0p2 on / (ufs, local, soft-updates)
/dev/sd0e on /var type ffs (local, nodev)
/dev/disk4s1 on /Volumes/My Disk (2) (apfs, local, read-only)
`;
  expect(parse(facts.server.Mounts, prose)).toEqual({
    '/': { device: '/dev/ada0p2', type: 'ufs', options: ['local', 'soft-updates'] },
    '/var': { device: '/dev/sd0e', type: 'ffs', options: ['local', 'nodev'] },
    '/Volumes/My Disk (2)': { device: '/dev/disk4s1', type: 'apfs', options: ['local', 'ro'] },
  });
});

test.each([
  [
    'ss',
    `Netid State  Recv-Q Send-Q Local Address:Port Peer Address:Port Process
udp   UNCONN 0      0      127.0.0.53%lo:53    0.0.0.0:*
tcp   LISTEN 0      511    [::1]:631           [::]:*
tcp   LISTEN 0      511    *:80                *:*`,
  ],
  [
    'proc',
    `udp:  7: 3500007F:0035 00000000:0000 07 00000000:00000000
tcp:   2: 0100007F:9C40 00000000:0000 07 00000000:00000000
tcp6:   0: 00000000000000000000000001000000:0277 00000000000000000000000000000000:0000 0A 00000000:00000000
tcp6:   1: 00000000000000000000000000000000:0050 00000000000000000000000000000000:0000 0A 00000000:00000000`,
  ],
  [
    'netstat',
    `Proto Recv-Q Send-Q Local Address  Foreign Address  (state)
tcp4       0      0 10.0.0.2.22    10.0.0.9.50122   ESTABLISHED
tcp6       0      0 ::1.631        *.*              LISTEN
tcp46      0      0 *.80           *.*              LISTEN
udp4       0      0 127.0.0.53.53  *.*`,
  ],
])('Ports reads %s', (source, text) => {
  expect(parse(facts.server.Ports, `${source}\n${text}\n`)).toEqual([
    { protocol: 'udp', address: '127.0.0.53', port: 53 },
    { protocol: 'tcp', address: '::', port: 80 },
    { protocol: 'tcp', address: '::1', port: 631 },
  ]);
});

test('KernelModules', () => {
  expect(
    parse(
      facts.server.KernelModules,
      'bridge 311296 1 br_netfilter,[permanent], Live 0x0\nloop 32768 0 - Live 0x0 (E)\n',
    ),
  ).toEqual({
    bridge: { size: 311296, instances: 1, usedBy: ['br_netfilter'], state: 'Live' },
    loop: { size: 32768, instances: 0, usedBy: [], state: 'Live' },
  });
});

test('Sysctl reads the forms of Linux, FreeBSD and OpenBSD, and names with a dot in them', () => {
  expect(
    parse(facts.server.Sysctl, 'sysctl\nnet.a = 1\t2\nkern.b: x = y\nkern.c=18446744073709551615\nnet.d = \n'),
  ).toEqual({
    ...{ 'net.a': '1 2', 'kern.b': 'x = y' },
    ...{ 'kern.c': '18446744073709551615', 'net.d': '' },
  });
  const key = 'net.ipv4.conf.eth0/100.forwarding';
  expect(parse(facts.server.Sysctl, 'proc\n/proc/sys/net/ipv4/conf/eth0.100/forwarding:1\n', { keys: [key] })).toEqual({
    [key]: '1',
  });
});

test('Uptime, Memory and Cpus read BSD', () => {
  expect(parse(facts.server.Uptime, '{ sec = 1700000000, usec = 5 } Tue Nov 14 22:13:20 2023\n1700000090\n')).toBe(90);
  expect(parse(facts.hardware.Memory, '8589934592\n')).toBe(8192);
  expect(parse(facts.hardware.Cpus, '4\n')).toBe(4);
});

test('OsRelease undoes the quoting', () => {
  expect(
    parse(facts.server.OsRelease, `# note\nID=rocky\nID_LIKE="rhel fedora"\nNAME='a "b"'\nX="\\$1 \\""\n`),
  ).toEqual({
    ...{ id: 'rocky', id_like: 'rhel fedora' },
    ...{ name: 'a "b"', x: '$1 "' },
  });
});

test('BlockDevices joins partitions, volumes and df', () => {
  const text = `/proc/partitions:major minor  #blocks  name
/proc/partitions:   8       16       2048 sdb
/proc/partitions: 254        0       1024 dm-0
/sys/block/dm-0/dm/name:vg-data
Filesystem          1024-blocks Used Available Capacity Mounted on
tmpfs                       100    0       100       0% /run
/dev/mapper/vg-data        1000  250       750      25% /srv/my data
/dev/mapper/vg-data        1000  250       750      25% /bound
`;
  expect(parse(facts.hardware.BlockDevices, text)).toEqual({
    '/dev/sdb': { size: 2097152 },
    '/dev/mapper/vg-data': { size: 1048576, mount: '/srv/my data', used: 256000, available: 768000, usedPercent: 25 },
  });
});

test.each([
  `7: em0@if2: <BROADCAST,UP,LOWER_UP> mtu 1450 qdisc noqueue state UP
    link/ether 02:00:00:aa:bb:cc brd ff:ff:ff:ff:ff:ff
    inet 10.0.0.2 peer 10.0.0.1/23 scope global em0
    inet6 fe80::1/64 scope link`,
  `em0: flags=8843<UP,BROADCAST,RUNNING> metric 0 mtu 1450
\tether 02:00:00:aa:bb:cc
\tinet 10.0.0.2 netmask 0xfffffe00 broadcast 10.0.1.255
\tinet6 fe80::1%em0 prefixlen 64 scopeid 0x1`,
  `em0: flags=4163<UP,BROADCAST,RUNNING>  mtu 1450
        inet 10.0.0.2  netmask 255.255.254.0  broadcast 10.0.1.255
        inet6 fe80::1  prefixlen 64  scopeid 0x20<link>
        ether 02:00:00:aa:bb:cc  txqueuelen 0  (Ethernet)`,
])('NetworkDevices reads form %#', (text) => {
  expect(parse(facts.hardware.NetworkDevices, `${text}\n`)).toEqual({
    em0: {
      ...{ up: true, mtu: 1450, mac: '02:00:00:aa:bb:cc' },
      ...{ ipv4: [{ address: '10.0.0.2', prefix: 23 }], ipv6: [{ address: 'fe80::1', prefix: 64 }] },
    },
  });
});

test.each([
  ['server.Date', 'Mon Dec 21'],
  ['server.Uptime', 'up 3 days'],
  ['server.KernelModules', 'bridge: 311296'],
  ['server.Mounts', 'table\na on /x'],
  ['server.Ports', 'ss\ntcp LISTEN *:http'],
  ['server.Ports', 'proc\ntcp: local_address'],
  ['server.Ports', 'netstat\ntcp 0 0 0.0.0.0:22 0.0.0.0:* LISTEN'],
  ['hardware.Cpus', 'undefined'],
  ['hardware.Memory', 'MemTotal: 16 GB'],
  ['hardware.BlockDevices', '/dev/sda1 20G 5G 15G 25% /'],
  ['hardware.NetworkDevices', 'eth0      Link encap:Ethernet'],
  ['systemd.SystemdStatus', 'Running in chroot, ignoring command'],
  ['systemd.SystemdEnabled', 'UNIT FILE STATE'],
  ['macos.Defaults', '{ autohide = 1; }'],
])('%s quotes output that it does not understand', (name, text) => {
  const [module, fact] = name.split('.');
  expect(() => parse(facts[module][fact], `${text}\n`)).toThrow(text.split('\n').at(-1));
});

test("a repository's address loses its password or token, and keeps a plain name", () => {
  const token = 'a'.repeat(40);
  expect(parseSource('https://me:p%40ss@example.com:8443/a@b.git')).toEqual({
    url: 'https://example.com:8443/a@b.git',
    login: { origin: 'https://example.com:8443', user: 'me', password: 'p@ss' },
    secrets: ['p%40ss', 'p@ss'],
  });
  expect(parseSource(`https://${token}@example.com/a`)).toMatchObject({
    url: 'https://example.com/a',
    secrets: [token, token],
  });
  for (const url of ['https://me@example.com/a', 'git@example.com:a.git', 'https://example.com:8443/a@b'])
    expect(parseSource(url)).toEqual({ url, secrets: [] });
});
