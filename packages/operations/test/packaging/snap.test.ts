import { snap } from 'fig-deploy';
import { testUnchecked } from '../support/unchecked.ts';

const LIST = `Name     Version  Rev    Tracking         Publisher    Notes
core22   2024     1586   latest/stable    canonical**  base
lxd      5.21.2   29619  5.21/stable      canonical**  -
helm     3.16     420    latest/edge/…    snapcrafters  classic
`;

testUnchecked(
  ['snap'],
  { 'snap list --color=never --unicode=never': LIST },
  {
    'a channel that holds is no change, however it is written': {
      deploy: () =>
        [undefined, '5.21', '5.21/stable', 'stable'].map((channel) => snap.package({ packages: 'lxd', channel })),
      runs: [],
    },
    'installs one snap and moves another to the channel': {
      deploy: () => snap.package({ packages: ['certbot', 'lxd'], channel: 'latest/edge', classic: true }),
      runs: [
        'snap install --channel latest/edge --classic certbot',
        'snap refresh --channel latest/edge --classic lxd',
      ],
    },
    'a branch is left to snap, which does not list it': {
      deploy: () => snap.package({ packages: 'helm', channel: 'edge/fix-1' }),
      replies: { 'snap list': LIST },
      runs: ['snap refresh --channel edge/fix-1 helm'],
      status: 'unchanged',
    },
    'installs the first snap': {
      deploy: () => snap.package({ packages: 'lxd' }),
      replies: { 'snap list --color=never --unicode=never': { stderr: 'No snaps are installed yet.\n', exitCode: 0 } },
      runs: ['snap install lxd'],
    },
    removes: {
      deploy: () => snap.package({ packages: ['lxd', 'certbot'], present: false }),
      runs: ['snap remove lxd'],
    },
  },
);
