import { sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { noSummary, simulator } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';
import { attributeOf, requiredAttribute, unescapeXml } from './xml.ts';

// 106 means that a repository could not be refreshed and was skipped.
const SUCCESS = [0, 102, 103, 106];

/** What zypper would do. `words` have `--dry-run` after the verb. */
export const ZypperTrial = simulator({
  name: 'zypper.ZypperTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words }) => sh`ZYPP_LOCK_TIMEOUT=\${ZYPP_LOCK_TIMEOUT:-300} zypper --non-interactive --xmlout ${words}`,
  read({ lines, exitCode }) {
    const xml = lines.join('\n');
    const errors = [...xml.matchAll(/<message type="error">([^<]*)|<description>(Problem.*)/g)].map(
      ([, error, problem]) => unescapeXml(error ?? problem ?? ''),
    );
    if (!SUCCESS.includes(exitCode)) return errors.length > 0 ? { changes: [], refusal: errors.join('\n') } : undefined;
    if (!/<install-summary |Nothing to do/.test(xml)) throw noSummary(lines);
    // A package whose vendor or architecture changes is listed twice.
    const changes = new Map<string, PackageChange>();
    for (const [, verb, body = ''] of xml.matchAll(/<to-([\w-]+)>(.*?)<\/to-\1>/gs)) {
      for (const tag of body.match(/<solvable [^>]*>/g) ?? []) {
        const [type, own, edition] = ['type', 'name', 'edition'].map((name) => requiredAttribute(tag, name));
        const name = type === 'package' ? `${own}` : `${type}:${own}`;
        const versions = verb === 'remove' ? { from: edition } : { from: attributeOf(tag, 'edition-old'), to: edition };
        changes.set(`${name} ${edition}`, { name, ...versions });
      }
    }
    return { changes: [...changes.values()], warnings: errors };
  },
});
