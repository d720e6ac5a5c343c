import { arg, operation, type ShellCommand, secret, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';

const word = arg.name().check((text) => /^[^-#\s]\S*$/.test(text), 'must be one word');

/**
 * Answers one of debconf's questions, so that a package takes that answer when it is installed or reconfigured. It does not
 * reconfigure the package. Some packages erase a password once they have used it, so give such a step an `if`.
 *
 * @example
 * debconf.selection({ package: 'postfix', question: 'postfix/main_mailer_type', type: 'select', value: 'Internet Site' });
 */
export const selection = operation({
  name: 'debconf.selection',
  args: {
    /** The package that asks. */
    package: word,
    /** The question, as `debconf-show` lists it. */
    question: word,
    /** The question's type. A `password` is masked, and never appears in a command line. */
    type: arg.oneOf('string', 'boolean', 'select', 'multiselect', 'password'),
    /** The answer: `true` or `false` for a boolean, and a list for a multiselect. */
    value: arg.list(arg.union(arg.string(), arg.boolean(), arg.number()).transform(String)),
  },
  subject: ({ question }) => question,
  check({ type, value }) {
    if (type === 'password') value.forEach(secret);
    if (type !== 'multiselect' && value.length !== 1) return 'only a multiselect takes a list as its value.';
    if (type === 'boolean' && !/^(true|false)$/.test(value.join()))
      return 'the value of a boolean must be true or false.';
    return fitsLine(value.join())
      ? undefined
      : 'debconf cannot take a value with a line break, or a backslash before an n or at its end.';
  },
  verify: true,
  touches: ['packages/debconf'],
  async *plan({ package: owner, question, type, value: items }, { host }) {
    const old = await host.getFact(facts.debconf.DebconfQuestion, { question });
    const value = items.join(', ');
    const compared = (text: string): string => (type === 'multiselect' ? text.split(/,\s+/).sort().join() : text);
    if (old?.seen && old.owners.includes(owner) && compared(old.value) === compared(value))
      return host.noop(`${question} has that answer`);
    const line = (kind: string, answer: string): string => `${owner} ${question} ${kind} ${answer}\n`;
    const restore = (): ShellCommand | undefined => {
      if (!old) return sh`echo UNREGISTER ${question} | DEBIAN_FRONTEND=noninteractive debconf-communicate ${owner}; :`;
      // The way back is stored as a script, which is no place for a password.
      if (!fitsLine(old.value) || (old.type === 'password' && old.value !== '')) return undefined;
      return sh`printf %s ${line(old.type, old.value) + line('seen', String(old.seen))} | debconf-set-selections`;
    };
    yield asAdmin(sh`debconf-set-selections`, {
      label: `answer ${question}`,
      input: Buffer.from(line(type, value)),
      changes: [{ kind: 'attribute', subject: question, attribute: 'answer', before: old?.value, after: value }],
      undo: restore(),
    });
  },
});

function fitsLine(value: string): boolean {
  return !/[\r\n\0]|\\(n|$)/.test(value);
}
