import { launchd, macos } from 'fig-deploy';
import { describe } from 'vitest';
import { testSamples } from '../support/samples.ts';

const job = (state) =>
  `gui/501/app = {\n\tactive count = 1\n\tstate = ${state}\n\n\tresource coalition = {\n\t\tstate = active\n\t}\n}\n`;
const PLIST = { 'Library/LaunchAgents/app.plist': '' };

// A stand-in's replies do not change, so the check after a change is off, except where it is the point.
const service = (args) => launchd.service({ verify: false, ...args });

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
        deploy: () => service({ service: 'app', enabled: true }),
        runs: [],
      },
      'enables, loads and starts, without a restart on top': {
        deploy: () => service({ service: 'app', enabled: true, restarted: true }),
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
        deploy: () => service({ service: 'app' }),
        replies: {
          'id -u': '0\n',
          'launchctl print-disabled system': '',
          'launchctl print system/app': job('not running'),
        },
        runs: ['launchctl kickstart system/app'],
      },
      restarts: {
        deploy: () => service({ service: 'app', restarted: true }),
        runs: ['launchctl kickstart -k gui/501/app'],
      },
      'unloads and disables': {
        deploy: () => service({ service: 'app', running: false, enabled: false }),
        files: PLIST,
        runs: ['launchctl bootout gui/501/app', 'launchctl disable gui/501/app'],
      },
      'unloads a job that is between two starts': {
        deploy: () => service({ service: 'app', running: false }),
        files: PLIST,
        replies: { 'launchctl print gui/501/app': job('spawn scheduled') },
        runs: ['launchctl bootout gui/501/app'],
      },
      'fails for a job that has died': {
        deploy: () => launchd.service({ service: 'app' }),
        replies: { 'launchctl print gui/501/app': job('not running\n\tlast exit code = 78: EX_CONFIG') },
        runs: ['launchctl kickstart gui/501/app'],
        error: 'last exit code = 78',
      },
      'a job that has done its work is no failure': {
        deploy: () => launchd.service({ service: 'app' }),
        replies: { 'launchctl print gui/501/app': job('not running\n\tlast exit code = 0') },
        runs: ['launchctl kickstart gui/501/app'],
      },
      'fails for an unknown job': {
        deploy: () => service({ service: 'app' }),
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
  const set = (key, value, more = {}) => macos.defaults({ domain: 'dock', key, value, verify: false, ...more });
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
      'fails where a write has no effect': {
        deploy: () => set('size', 64, { verify: true }),
        runs: ['defaults write dock size -int 64'],
        error: 'size is 48, not 64',
      },
      deletes: { deploy: () => set('size', undefined, { present: false }), runs: ['defaults delete dock size'] },
    },
  );
});
