import { openrc, pip, pipx, systemd, yum } from 'fig-deploy';
import { testUnchecked } from '../support/unchecked.ts';

// Variants of tools that are otherwise tested for real. The samples are model-written.
const UNIT = 'Id=web.service\nLoadState=loaded\nActiveState=inactive\nSubState=dead\nUnitFileState=disabled\n';
const PROPERTIES = `--property=${[
  'Id,Names,LoadState,ActiveState,SubState,UnitFileState,NeedDaemonReload,FragmentPath,DropInPaths',
  'Type,Result,TriggeredBy,ConditionResult,ConditionTimestampMonotonic,NRestarts,ActiveEnterTimestamp',
  'RequiredBy,BoundBy,ConsistsOf,Conflicts,ConflictedBy',
]}`;
const RPM_QUERY = 'rpm -qa --nodigest --nosignature --queryformat %{NAME} %{EPOCHNUM} %{VERSION} %{RELEASE} %{ARCH}\\n';

testUnchecked(
  ['yum', 'rpm', 'systemctl', 'rc-service', 'virtualenv', 'pipx'],
  { [RPM_QUERY]: 'app 0 1.0 1 x86_64\nold 0 1.0 1 noarch\n' },
  {
    "yum 3's updates": {
      deploy: () => yum.packages({ packages: ['app', 'old'], latest: true }),
      replies: {
        'yum -q --setopt=metadata_expire=0 check-update': {
          stdout: '\napp.x86_64                1:2.0-1.el7                updates\n',
          exitCode: 100,
        },
        'yum --assumeno upgrade app': { stderr: 'You need to be root to perform this command.\n', exitCode: 1 },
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
    'pipx --suffix': {
      deploy: () => pipx.packages({ packages: 'sample-app', extraArgs: '--suffix _1' }),
      files: {
        '.local/pipx/venvs/sample-app_1/pipx_metadata.json':
          '{"main_package": {"package": "sample-app", "package_version": "1.0", "suffix": "_1"}}',
      },
      runs: [],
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
