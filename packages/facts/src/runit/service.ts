import { arg, fact, sh } from '@fig-deploy/core';
import { areaOf } from '../area-of.ts';
import { unknownLine } from '../tool-output.ts';

const FOLDERS = ['/var/service', '/etc/service', '/service'];

export const SVDIR = {
  /** The folder that runsvdir watches: by default the first of `/var/service`, `/etc/service` and `/service` that exists. */
  svdir: arg.name().optional(),
};

export interface RunitServiceValue {
  /** The service's place in the folder that runsvdir watches. */
  path: string;
  /** Whether it is there. */
  managed: boolean;
  /** `run`, `down` or `finish`; `null` while no runsv supervises it. */
  status: string | null;
  /** runsv is about to start or stop it. */
  changing: boolean;
  /** For how long it has had that status; `null` while no runsv supervises it. */
  seconds: number | null;
}

/** The state of a runit service. */
export const RunitService = fact({
  name: 'runit.RunitService',
  args: {
    /** The service's name. */
    service: arg.name(),
    ...SVDIR,
  },
  dependsOn: ({ svdir }) => ['services', 'packages', '/etc/sv', '/etc/runit', ...(svdir ? [areaOf(svdir)] : FOLDERS)],
  command: ({ service, svdir }) => sh`
    for dir in ${svdir ?? FOLDERS}; do [ ! -d "$dir" ] || break; done
    case $dir in /*) ;; *) dir=$PWD/$dir ;; esac
    printf '%s\n' "$dir"/${service}
    [ -e "$dir"/${service} ] || exit 0
    echo managed
    sv status "$dir"/${service} || [ $? = 1 ]`,
  process([path = '', managed, line = '']): RunitServiceValue {
    if (line.includes('access denied')) throw new Error(`${line}. Is \`sudo: true\` missing?`);
    // After the semicolon comes the state of its logger.
    const [own = ''] = line.split(';');
    const [, status = null, seconds] = /^(run|down|finish): .*: (?:\(pid \d+\) )?(\d+)s/.exec(own) ?? [];
    if (managed && !status && !/^(fail|warning): /.test(own)) throw unknownLine('sv status', line);
    return {
      path,
      managed: managed !== undefined,
      status,
      changing: status === 'finish' || /, want (up|down)/.test(own),
      seconds: status ? Number(seconds) : null,
    };
  },
});
