import { fact, sh } from '@fig-deploy/core';

type Init = 'systemd' | 'openrc' | 'runit' | 'launchd' | 'freebsd' | 'sysvinit';

/** The init system that is running, which need not be the only one installed. */
export const InitSystem = fact({
  name: 'server.InitSystem',
  dependsOn: [],
  command: () => sh`
    [ ! -r /proc/1/comm ] || read -r first </proc/1/comm
    if [ -d /run/systemd/system ]; then echo systemd
    elif [ -e /run/openrc/softlevel ]; then echo openrc
    elif [ "$first" = runit ] || [ "$first" = runsvdir ] || [ -d /run/runit/runsvdir ]; then echo runit
    else
      case $(uname -s) in
        Darwin) echo launchd ;;
        FreeBSD | DragonFly) echo freebsd ;;
        *) [ ! -d /etc/init.d ] || echo sysvinit ;;
      esac
    fi`,
  process: ([name]): Init | null => (name as Init | undefined) ?? null,
});
