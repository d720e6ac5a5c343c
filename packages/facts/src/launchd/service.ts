import { arg, fact, sh } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';

export interface LaunchdServiceValue {
  /** `system` for root, else the user's `gui/<uid>`. */
  domain: string;
  /** Its property list in the usual folders, if it is named after the label. */
  plist: string | null;
  loaded: boolean;
  running: boolean;
  enabled: boolean;
}

/**
 * The state of a launchd job: a daemon for root, an agent for any other user.
 *
 * @sampleOnly The test hosts do not run macOS.
 */
export const LaunchdService = fact({
  name: 'launchd.LaunchdService',
  args: {
    /** The job's label. */
    service: arg.name(),
  },
  requiresCommand: 'launchctl',
  dependsOn: ['services', 'packages', '/Library', '/Users', '/System/Library'],
  // 113 means that the job is not loaded.
  command: ({ service }) => sh`
    domain=gui/$(id -u); set -- ~/Library/LaunchAgents /Library/LaunchAgents /System/Library/LaunchAgents
    [ $domain != gui/0 ] || { domain=system; set -- /Library/LaunchDaemons /System/Library/LaunchDaemons; }
    for folder; do plist=$folder/${service}.plist; [ ! -e "$plist" ] || break; plist=; done
    printf '%s\n' $domain "$plist"
    launchctl print-disabled $domain && { launchctl print $domain/${service} || [ $? = 113 ]; }`,
  process([domain = '', plist, ...lines], { args: { service } }): LaunchdServiceValue {
    const disabled = ['disabled', 'true'].map((word) => `"${service}" => ${word}`);
    // Deeper lines give the state of its endpoints and coalitions.
    const state = lines.find((line) => line.startsWith('\tstate = '));
    const job = lines.find((line) => line.startsWith(`${domain}/${service} = `));
    if (job && !state) throw unknownLine('launchctl print', `${job} (no state follows)`);
    return {
      domain,
      plist: plist || null,
      loaded: state !== undefined,
      running: state === '\tstate = running',
      enabled: !lines.some((line) => disabled.includes(line.trim())),
    };
  },
});
