import { docker, iptables, nftables, postgres, selinux, zfs } from 'fig-deploy';
import { describe } from 'vitest';
import { testSamples } from '../support/samples.ts';

const cases = {
  docker: () => docker.volume({ volume: 'data', present: false }),
  psql: () => postgres.database({ database: 'app', present: false }),
  iptables: () => iptables.chain({ chain: 'WEB', present: false }),
  getsebool: () => selinux.boolean({ boolName: 'httpd_enable_cgi', value: false }),
  semanage: () => selinux.port({ protocol: 'tcp', portNum: 2222, present: false }),
  stat: () => selinux.fileContext({ path: '/srv', seType: 'var_t' }),
  zfs: () => zfs.filesystem({ fsName: 'tank/home', present: false }),
  nft: () => nftables.ruleset({ content: 'flush ruleset' }),
};

describe('output that is not understood is an error that quotes it', () => {
  testSamples(
    [],
    {},
    Object.fromEntries(
      Object.entries(cases).map(([program, deploy]) => [
        program,
        {
          deploy,
          files: {
            [`bin/${program}`]: '#!/bin/sh\necho Welcome to the server\n',
            'bin/unshare': '#!/bin/sh\nexit 1\n',
          },
          runs: [],
          error: 'unknown form: "Welcome to the server"',
        },
      ]),
    ),
  );
});

describe('a failure is not taken for absence', () => {
  testSamples(
    ['iptables'],
    { 'iptables -w -t filter -C INPUT -j ACCEPT': { exitCode: 1, stderr: 'Failed to initialize nft\n' } },
    {
      'of a rule': {
        deploy: () => iptables.rule({ chain: 'INPUT', jump: 'ACCEPT', present: false }),
        runs: [],
        error: 'Failed to initialize nft',
      },
    },
  );
});
