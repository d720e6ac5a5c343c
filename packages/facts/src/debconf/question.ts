import { arg, fact, secret, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';

export interface Question {
  readonly type: string;
  /** The answer, or else the question's default. */
  readonly value: string;
  /** Whether it counts as asked. */
  readonly seen: boolean;
  /** The packages that ask it. */
  readonly owners: string[];
}

// As debconf-show does it, which hides passwords and types. debconf-communicate would lock and write the database.
const READ = `use Debconf::Db; use Debconf::Template; use Debconf::Question;
Debconf::Db->load(readonly => "true");
my $q = Debconf::Question->get($ARGV[0]) or exit;
print join("\\t", $q->type, $q->flag("seen"), scalar $q->owners, $q->value // "");`;

/** One of debconf's questions, or `null` if it knows none of that name. Only root can read a password, which is masked. */
export const DebconfQuestion = fact({
  name: 'debconf.DebconfQuestion',
  args: {
    /** Such as `tzdata/Areas`. */
    question: arg.name(),
  },
  dependsOn: ['packages/debconf', 'packages/system'],
  requiresCommand: 'debconf-set-selections',
  command: ({ question }) => sh`/usr/bin/perl -e ${READ} -- ${question}`,
  default: () => null,
  process(_, { stdout }): Question | null {
    const [type = '', seen, owners = '', value = ''] = partsOf(
      String(stdout),
      /^(\w*)\t(true|false)\t([^\t]*)\t(.*)$/s,
      'debconf',
    );
    return {
      type,
      value: type === 'password' ? secret(value) : value,
      seen: seen === 'true',
      owners: owners.split(', '),
    };
  },
});
