import { launchd, macos } from 'fig-deploy';
import { describe } from 'vitest';
import { testSamples } from '../support/samples.ts';

const job = (state) =>
  `gui/501/app = {\n\tactive count = 1\n\tstate = ${state}\n\n\tresource coalition = {\n\t\tstate = active\n\t}\n}\n`;
const PLIST = { 'Library/LaunchAgents/app.plist': '' };

describe('launchd.service', () => {
  testSamples(
    ['launchctl', 'id'],
    {
      'id -u': '501\n',
      'launchctl print-disabled gui/501': 'disabled services = {\n\t"app.helper" => disabled\n}\n',
      'launchctl print gui/501/app': job('running'),
    },
    {
      'a running, enabled job is no change': {
        deploy: () => launchd.service({ service: 'app', enabled: true }),
        runs: [],
      },
      'enables, loads and starts, without a restart on top': {
        deploy: () => launchd.service({ service: 'app', enabled: true, restarted: true }),
        files: PLIST,
        replies: {
          'launchctl print-disabled gui/501': 'disabled services = {\n\t"app" => true\n}\n',
          'launchctl print gui/501/app': { exitCode: 113 },
        },
        runs: [
          'launchctl enable gui/501/app',
          'launchctl bootstrap gui/501 ~/Library/LaunchAgents/app.plist',
          'launchctl kickstart gui/501/app',
        ],
      },
      "starts root's loaded job in the system domain": {
        deploy: () => launchd.service({ service: 'app' }),
        replies: {
          'id -u': '0\n',
          'launchctl print-disabled system': '',
          'launchctl print system/app': job('not running'),
        },
        runs: ['launchctl kickstart system/app'],
      },
      restarts: {
        deploy: () => launchd.service({ service: 'app', restarted: true }),
        runs: ['launchctl kickstart -k gui/501/app'],
      },
      'unloads and disables': {
        deploy: () => launchd.service({ service: 'app', running: false, enabled: false }),
        files: PLIST,
        runs: ['launchctl bootout gui/501/app', 'launchctl disable gui/501/app'],
      },
      'unloads a job that is between two starts': {
        deploy: () => launchd.service({ service: 'app', running: false }),
        files: PLIST,
        replies: { 'launchctl print gui/501/app': job('spawn scheduled') },
        runs: ['launchctl bootout gui/501/app'],
      },
      'fails for an unknown job': {
        deploy: () => launchd.service({ service: 'app' }),
        replies: { 'launchctl print gui/501/app': { exitCode: 113 } },
        runs: [],
        error: 'launchd has no service app',
      },
    },
  );
});

const EXPORT = `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
\t<key>autohide</key>
\t<true/>
\t<key>delay</key>
\t<real>0.10000000149011612</real>
\t<key>empty</key>
\t<string></string>
\t<key>items</key>
\t<array>
\t\t<dict>
\t\t\t<key>label</key>
\t\t\t<string>Café &amp; &lt;bar&gt;</string>
\t\t\t<key>tags</key>
\t\t\t<array/>
\t\t</dict>
\t</array>
\t<key>size</key>
\t<integer>48</integer>
</dict>
</plist>
`;

describe('macos.defaults', () => {
  const set = (key, value, more = {}) => macos.defaults({ domain: 'dock', key, value, ...more });
  testSamples(
    ['defaults'],
    {
      'defaults export dock -': EXPORT,
      'defaults -currentHost export dock -': '<plist version="1.0">\n<dict/>\n</plist>\n',
    },
    {
      'values that hold are no change': {
        deploy: () => [
          set('autohide', true),
          set('delay', 0.1),
          set('empty', ''),
          set('items', [{ tags: [], label: 'Café & <bar>' }]),
          set('size', 48),
          set('other', undefined, { present: false }),
        ],
        runs: [],
      },
      'writes each type': {
        deploy: () => [
          set('autohide', false),
          set('size', '48'),
          set('delay', 0, { float: true }),
          set('size', 48, { currentHost: true }),
          set('items', [{ a: '<' }, 1.5]),
        ],
        runs: [
          'defaults write dock autohide -bool false',
          'defaults write dock size -string 48',
          'defaults write dock delay -float 0',
          'defaults -currentHost write dock size -int 48',
          'defaults write dock items <array><dict><key>a</key><string>&lt;</string></dict><real>1.5</real></array>',
        ],
      },
      deletes: { deploy: () => set('size', undefined, { present: false }), runs: ['defaults delete dock size'] },
    },
  );
});
