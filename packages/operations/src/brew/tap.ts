import { arg, operation } from '@fig-deploy/core';
import { BrewTapRemote, facts, withoutCredentials } from '@fig-deploy/facts';
import { operand } from '../packaging/arguments.ts';
import { brew } from './manager.ts';

/**
 * Adds or removes a Homebrew tap.
 *
 * @sampleOnly The test hosts have no Homebrew.
 * @example
 * brew.tap({ src: 'example/tools' });
 */
export const tap = operation({
  name: 'brew.tap',
  args: {
    /** The tap's name, as `user/repository`; by default the end of `url`. */
    src: operand.optional(),
    /** Whether the tap should be there. */
    present: arg.boolean().default(true),
    /** The git repository to clone, for a tap that is not on GitHub. */
    url: operand.optional(),
  },
  touches: ['packages/taps'],
  verify: true,
  check: ({ src, url }) =>
    /^\w[\w.-]*\/[\w.-]+$/.test(nameOf(src, url)) ? undefined : "`src` must be a name such as 'user/tools'.",
  async *plan({ src, present, url }, { host, state, checking }) {
    const name = nameOf(src, url);
    const tapped = (await host.getFact(facts.brew.BrewTaps)).includes(name);
    const remote = tapped && present && url && !checking ? await host.getFact(BrewTapRemote, { tap: name }) : null;
    if (remote && url && plain(remote) !== plain(url))
      state.warn(
        `${name} is tapped from ${withoutCredentials(remote)}, not from \`url\`. Untap it to change that.`,
        host,
      );
    if (tapped === present) return host.noop(`${name} is ${present ? 'already' : 'not'} tapped`);
    const verb = present ? 'tap' : 'untap';
    yield brew(present && url ? [verb, name, url] : [verb, name]).with({ label: `${verb} ${name}` });
  },
});

function plain(url: string): string {
  return withoutCredentials(url).replace(/(\.git)?\/*$/, '');
}

// As `brew tap` lists it.
function nameOf(src: string | undefined, url = ''): string {
  const name =
    src ??
    url
      .replace(/(\.git)?\/*$/, '')
      .split(/[/:]/)
      .slice(-2)
      .join('/');
  return name.toLowerCase().replace('/homebrew-', '/');
}
