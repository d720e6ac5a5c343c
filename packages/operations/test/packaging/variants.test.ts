import { dnf, openrc, pip, pipx, systemd, yum } from 'fig-deploy';
import { testSamples } from '../support/samples.ts';

// Variants of tools that are otherwise tested for real. The samples are model-written.
const UNIT = 'Id=web.service\nLoadState=loaded\nActiveState=inactive\nSubState=dead\nUnitFileState=disabled\n';
const PROPERTIES = `--property=${[
  'Id,Names,LoadState,ActiveState,SubState,UnitFileState,NeedDaemonReload,FragmentPath,DropInPaths',
  'Type,Result,TriggeredBy,ConditionResult,ConditionTimestampMonotonic,NRestarts,ActiveEnterTimestamp',
  'RequiredBy,BoundBy,ConsistsOf,Conflicts,ConflictedBy',
]}`;
const RPM_QUERY = 'rpm -qa --nodigest --nosignature --queryformat %{NAME} %{EPOCHNUM} %{VERSION} %{RELEASE} %{ARCH}\\n';

testSamples(
  ['dnf', 'yum', 'rpm', 'systemctl', 'rc-service', 'virtualenv', 'pipx'],
  { [RPM_QUERY]: 'app 0 1.0 1 x86_64\nold 0 1.0 1 noarch\n' },
  {
    "dnf 5's updates, where an obsoleted package is none": {
      deploy: () => dnf.packages({ packages: ['app', 'old'], latest: true }),
      replies: {
        'dnf -q --refresh check-update': {
          stdout: `Upgrades
app.x86_64     2.0-1.fc44 updates

Obsoleting packages
new.noarch     3.0-1.fc44 updates
    old.noarch 1.0-1      updates
`,
          exitCode: 100,
        },
      },
      runs: ['dnf -y upgrade app'],
    },
    "yum 3's updates": {
      deploy: () => yum.packages({ packages: ['app', 'old'], latest: true }),
      replies: {
        'yum -q --setopt=metadata_expire=0 check-update': {
          stdout: '\napp.x86_64                1:2.0-1.el7                updates\n',
          exitCode: 100,
        },
      },
      runs: ['yum -y upgrade app'],
    },
    "a container's systemd": {
      deploy: () => systemd.service({ service: 'web', machine: 'box', enabled: true, verify: false }),
      replies: { [`systemctl --machine=box show ${PROPERTIES} -- web.service`]: UNIT },
      runs: [
        'systemctl --machine=box enable -- web.service',
        'systemctl --machine=box reset-failed --no-ask-password -- web.service',
        'systemctl --machine=box start -- web.service',
      ],
    },
    'a crashed OpenRC service': {
      deploy: () => openrc.service({ service: 'web', verify: false }),
      replies: { 'rc-service --exists=web': '', 'rc-service -- web status': { exitCode: 32 } },
      runs: ['rc-service web zap', 'rc-service web start'],
    },
    'the virtualenv program': {
      deploy: () => pip.virtualenv({ path: '~/env', python: 'python3.12', sitePackages: true, alwaysCopy: true }),
      runs: ['virtualenv --python python3.12 --system-site-packages --copies ~/env'],
    },
    'pipx --global': {
      deploy: () => pipx.packages({ packages: 'sample-app', extraArgs: '--global' }),
      files: {
        '.local/pipx/venvs/sample-app/pipx_metadata.json':
          '{"main_package": {"package": "sample-app", "package_version": "1.0"}}',
      },
      runs: ['pipx install --global sample-app'],
    },
  },
);
