import { sh } from '@fig-deploy/core';
import { pathWord } from '../files/path.ts';
import { parseJson } from '../packaging/listing.ts';
import { simulator } from '../packaging/simulation.ts';
import { pythonName } from './packages.ts';

interface Report {
  install: { metadata: { name: string; version: string } }[];
}

/** What `pip install` would do, which pip tells from 22.2 on. `place` is the program. */
export const PipTrial = simulator({
  name: 'pip.PipTrial',
  dependsOn: ['packages/pip', '/'],
  command: ({ words, place: pip = 'pip' }) =>
    sh`PIP_NO_INPUT=1 PIP_DISABLE_PIP_VERSION_CHECK=1 ${pip.includes('/') ? pathWord(pip) : pip} install --dry-run --quiet --no-cache-dir --retries 1 --report - ${words}`,
  read({ lines, exitCode }) {
    if (exitCode !== 0) return undefined;
    const { install } = parseJson<Report>(lines.join('\n'));
    return { changes: install.map(({ metadata }) => ({ name: pythonName(metadata.name), to: metadata.version })) };
  },
});
