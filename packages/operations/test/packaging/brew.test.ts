import { brew } from 'fig-deploy';
import { testUnchecked } from '../support/unchecked.ts';

const formula = (name, more = {}) => ({
  name,
  full_name: name,
  aliases: [],
  installed: [{ version: '1.0' }],
  versions: { stable: '1.1' },
  outdated: false,
  pinned: false,
  ...more,
});

const INFO = {
  formulae: [
    formula('python@3.13', { aliases: ['python', 'python3'] }),
    formula('git', { outdated: true }),
    formula('jq', { outdated: true, pinned: true }),
    formula('zstd', { installed: [{ version: '1.0', installed_on_request: false }] }),
    formula('widget', { full_name: 'example/tools/widget' }),
  ],
  casks: [
    { token: 'firefox', full_token: 'firefox', installed: '130.0', version: '131.0', outdated: true },
    { token: 'vlc', full_token: 'vlc', installed: '3.0', version: '3.1', outdated: true, pinned: true },
  ],
};

testUnchecked(
  ['brew'],
  {
    'brew info --json=v2 --installed': JSON.stringify(INFO),
    'brew tap': 'example/tools\n',
    'brew install --formula node@22 --dry-run': '==> Would install 1 formula:\nnode@22\n',
    'brew install --formula $(echo x) /b* --dry-run': { exitCode: 1 },
    'brew install --cask git --dry-run': '==> Would install 1 cask:\ngit\n',
    ...Object.fromEntries(
      ['--formula', '--formula git', '--cask', '--cask firefox'].map((words) => [
        `brew upgrade ${words} --dry-run`,
        `==> Would upgrade 1 outdated package:\n${words.includes('cask') ? 'firefox 130.0 -> 131.0' : 'git 1.0 -> 1.1'}\n`,
      ]),
    ),
  },
  {
    'finds formulae by alias and by tap': {
      deploy: () => brew.packages({ packages: ['python', 'example/tools/widget', 'homebrew/core/git'], update: true }),
      runs: ['brew update'],
      status: 'unchanged',
    },
    'installs, and upgrades what is outdated but not pinned': {
      deploy: () => brew.packages({ packages: ['git', 'jq', 'node@22'], latest: true }),
      runs: ['brew install --formula node@22', 'brew upgrade --formula git'],
    },
    'marks a dependency as wanted': {
      deploy: () => brew.packages({ packages: 'zstd' }),
      runs: ['brew tab --installed-on-request --formula zstd'],
    },
    'never lets the shell expand a name': {
      deploy: () => brew.packages({ packages: ['$(echo x)', '/b*'] }),
      runs: ['brew install --formula $(echo x) /b*'],
    },
    'removes a formula, but not a cask of that name': {
      deploy: () => brew.packages({ packages: ['git', 'firefox'], present: false }),
      runs: ['brew uninstall --formula git'],
    },
    'installs and upgrades casks': {
      deploy: () => brew.casks({ casks: ['firefox', 'git', 'vlc'], latest: true }),
      runs: ['brew install --cask git', 'brew upgrade --cask firefox'],
    },
    'upgrades everything': {
      deploy: () => [brew.upgrade(), brew.caskUpgrade()],
      runs: ['brew upgrade --formula', 'brew upgrade --cask'],
    },
    'knows a tap by its repository name': { deploy: () => brew.tap({ src: 'Example/homebrew-tools' }), runs: [] },
    'leaves a tap that came from another URL': {
      deploy: () => brew.tap({ src: 'example/tools', url: 'https://example.com/tools.git' }),
      replies: { 'brew tap-info --json example/tools': '[{"remote": "https://github.com/example/homebrew-tools"}]' },
      runs: [],
    },
    'taps a URL and untaps': {
      deploy: () => [
        brew.tap({ url: 'git@example.com:team/homebrew-apps.git' }),
        brew.tap({ src: 'example/tools', present: false }),
      ],
      runs: ['brew tap team/apps git@example.com:team/homebrew-apps.git', 'brew untap example/tools'],
    },
  },
);
