import { zfs } from 'fig-deploy';
import { describe, expect } from 'vitest';
import { testUnchecked } from '../support/unchecked.ts';

// Model-written after zfs-get(8): tab-separated columns, with exact numbers under -p.
const get = (name) => `zfs get -H -p -o name,property,value all ${name}`;
const has = (name, properties) => ({
  [get(name)]: Object.entries(properties)
    .map(([property, value]) => `${name}\t${property}\t${value}\n`)
    .join(''),
});
const lacks = (name) => ({ [get(name)]: { exitCode: 1, stderr: `cannot open '${name}': dataset does not exist\n` } });

describe('zfs', () => {
  testUnchecked(
    ['zfs'],
    {
      ...has('tank/home', { type: 'filesystem', quota: 1610612736, refquota: 0, atime: 'off', 'my:note': '1024' }),
      ...has('tank/vm', { type: 'volume', volsize: 1048576, volblocksize: 16384 }),
      ...has('tank/home@old', { type: 'snapshot' }),
      ...lacks('tank/a/new'),
      ...lacks('tank/home@new'),
    },
    {
      'creates a file system with its parents and properties': {
        deploy: () =>
          zfs.filesystem({ fsName: 'tank/a/new', recursive: true, properties: { atime: false, copies: 2 } }),
        runs: ['zfs create -p -o atime=off -o copies=2 tank/a/new'],
      },
      'sizes are compared by value': {
        deploy: () =>
          zfs.filesystem({ fsName: 'tank/home', properties: { quota: '1.5G', refquota: 'none', atime: false } }),
        runs: [],
      },
      "sets only what differs, and takes a user's property as text": {
        deploy: () =>
          zfs.dataset({ datasetName: 'tank/home', properties: { quota: '2G', atime: 'off', 'my:note': '1K' } }),
        runs: ['zfs set quota=2G my:note=1K tank/home'],
      },
      'creates a sparse volume': {
        deploy: () => zfs.volume({ volumeName: 'tank/a/new', size: '10G', sparse: true }),
        runs: ['zfs create -s -V 10G tank/a/new'],
      },
      'a size that was rounded up to a block is no change': {
        deploy: () => zfs.volume({ volumeName: 'tank/vm', size: '1020K' }),
        runs: [],
      },
      'grows a volume': {
        deploy: () => zfs.volume({ volumeName: 'tank/vm', size: '2M' }),
        runs: ['zfs set volsize=2M tank/vm'],
      },
      'never shrinks one': {
        deploy: () => zfs.volume({ volumeName: 'tank/vm', size: '512K' }),
        runs: [],
        error: 'shrinking it would lose data',
      },
      'a file system is not taken for a volume': {
        deploy: () => zfs.volume({ volumeName: 'tank/home', size: '1G' }),
        runs: [],
        error: 'is a filesystem, not a volume',
      },
      'nor is it destroyed as one': {
        deploy: () => zfs.volume({ volumeName: 'tank/home', present: false }),
        runs: [],
        error: 'is a filesystem, not a volume',
      },
      'a volume is not destroyed as a file system': {
        deploy: () => zfs.filesystem({ fsName: 'tank/vm', present: false }),
        runs: [],
        error: 'is a volume, not a filesystem',
      },
      'a value that ZFS reports under another name holds': {
        deploy: () => zfs.filesystem({ fsName: 'tank/home', properties: { encryption: true, acltype: 'posixacl' } }),
        replies: has('tank/home', { type: 'filesystem', encryption: 'aes-256-gcm', acltype: 'posix' }),
        runs: [],
      },
      "an account's quota is asked for by name": {
        deploy: () => zfs.filesystem({ fsName: 'tank/home', properties: { 'userquota@ann': '1K' } }),
        replies: { 'zfs get -H -p -o name,property,value userquota@ann tank/home': 'tank/home\tuserquota@ann\t1024\n' },
        runs: [],
      },
      "a user's property may hold several lines": {
        deploy: () => zfs.filesystem({ fsName: 'tank/home', properties: { 'my:note': 'one\ntwo' } }),
        replies: has('tank/home', { 'my:note': 'one\ntwo', type: 'filesystem' }),
        runs: [],
      },
      'the check catches a dataset that was not made': {
        deploy: () => zfs.filesystem({ fsName: 'tank/a/new', verify: true }),
        runs: ['zfs create tank/a/new'],
        error: 'tank/a/new',
      },
      'takes a recursive snapshot': {
        deploy: () => zfs.snapshot({ snapshotName: 'tank/home@new', recursive: true }),
        runs: ['zfs snapshot -r tank/home@new'],
      },
      'destroys a snapshot': {
        deploy: () => zfs.snapshot({ snapshotName: 'tank/home@old', present: false }),
        runs: ['zfs destroy tank/home@old'],
      },
      'names all that a recursive destroy takes': {
        deploy: () =>
          zfs.snapshot({
            snapshotName: 'tank/home@old',
            present: false,
            recursive: true,
            onSuccess: ({ result }) =>
              expect(result.changes).toEqual([{ kind: 'note', text: 'tank/home/ann@old is destroyed too' }]),
          }),
        replies: {
          'zfs list -H -o name -t filesystem,volume,snapshot -r tank/home':
            'tank/home\ntank/home@old\ntank/home/ann\ntank/home/ann@old\ntank/home/ann@older\n',
        },
        runs: ['zfs destroy -r tank/home@old'],
      },
      'what is absent needs no destroying': {
        deploy: () => zfs.filesystem({ fsName: 'tank/a/new', present: false, recursive: true }),
        runs: [],
      },
      'another failure is not taken for absence': {
        deploy: () => zfs.filesystem({ fsName: 'tank/home', present: false }),
        replies: { [get('tank/home')]: { exitCode: 1, stderr: 'The ZFS modules are not loaded.\n' } },
        runs: [],
        error: 'modules are not loaded',
      },
    },
  );
});
