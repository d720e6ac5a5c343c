import { flatpak } from 'fig-deploy';
import { testUnchecked } from '../support/unchecked.ts';

testUnchecked(
  ['flatpak'],
  {
    'flatpak list --system --all --columns=application,branch': 'org.example.App\tstable\norg.example.Platform\t46\n',
    'flatpak list --system --all --columns=application,origin': 'org.example.App\thub\n',
    'flatpak list --user --all --columns=application,branch': '',
  },
  {
    'installs what is missing, also another branch': {
      deploy: () =>
        flatpak.packages({
          packages: ['org.example.App', 'org.example.Platform//46', 'org.example.Platform//47'],
          remote: 'hub',
        }),
      runs: ['flatpak install --system --noninteractive --assumeyes hub org.example.Platform//47'],
    },
    "keeps a user's installation apart": {
      deploy: () => flatpak.packages({ packages: 'org.example.App', userMode: true }),
      runs: ['flatpak install --user --noninteractive --assumeyes org.example.App'],
    },
    removes: {
      deploy: () => flatpak.packages({ packages: ['org.example.App', 'org.example.Other'], present: false }),
      runs: ['flatpak uninstall --system --noninteractive --assumeyes org.example.App'],
    },
  },
);
