import { docker, iptables, mysql, postgres, zfs } from 'fig-deploy';
import { expect, test } from 'vitest';

test.each([
  [docker.container, 'container', '--all'],
  [docker.container, 'image', '--help'],
  [docker.container, 'command', "echo 'open"],
  [docker.container, 'envVars', { 'A\nB': '1' }],
  [docker.login, 'password', ''],
  [postgres.role, 'role', 'é'.repeat(32)],
  [postgres.privileges, 'privileges', 'SELECT, INSERT'],
  [mysql.privileges, 'privileges', 'ALL ON app TO other'],
  [mysql.database, 'database', '*'],
  [iptables.chain, 'chain', '-F'],
  [iptables.rule, 'source', '10.0.0.1,10.0.0.2'],
  [zfs.snapshot, 'snapshotName', 'tank/home'],
  [zfs.snapshot, 'snapshotName', 'tank/home@a%z'],
  [zfs.filesystem, 'fsName', '-r'],
])('case %#: a bad value is refused', (operation, name, value) => {
  expect(operation.args[name].parse(value)).toHaveProperty('problem');
});

test.each([
  [`sh -c 'echo "$A"; b' '' a\\ b "x\\"y"z`, ['sh', '-c', 'echo "$A"; b', '', 'a b', 'x"yz']],
  [['one word'], ['one word']],
])('the command %j is split as a shell would, and not expanded', (command, words) => {
  expect(docker.container.args.command.parse(command)).toEqual({ value: words });
});
