import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { CONFIG_SCOPE, configAreas, configScope, facts, inRepository, Repository } from '@fig-deploy/facts';
import { derivedFrom } from '../derived-secret.ts';
import { keepingOwner } from './ownership.ts';
import { explainGit } from './update.ts';

/**
 * Sets or removes a git setting of a repository, of the user that commands run as, or of the system.
 *
 * @example
 * git.config({ key: 'user.email', value: 'deploy@example.com' });
 * git.config({ key: 'safe.directory', value: '/srv/app', multiValue: true, system: true });
 */
export const config = operation({
  name: 'git.config',
  args: {
    /** The setting's name, such as `pull.ff` or `remote.origin.url`. */
    key: arg.name().check((key) => /^[a-z\d][a-z\d-]*\.(.*\.)?[a-z][a-z\d-]*$/i.test(key), 'must be like section.name'),
    /** Its value. git takes it only as an argument, so it shows in the host's process list: write secrets with `files.put`. */
    value: arg.union(arg.string(), arg.number(), arg.boolean()).transform(String).optional(),
    /** Add the value to those that the setting has, instead of replacing them. */
    multiValue: arg.boolean().default(false),
    /** `false` removes the setting; with `multiValue`, only this value of it. */
    present: arg.boolean().default(true),
    ...CONFIG_SCOPE,
  },
  subject: ({ key }) => key,
  check({ value, present, multiValue, repo, system }) {
    if (value === undefined && (present || multiValue)) return '`value` is required.';
    return repo && system ? 'Give either `repo` or `system`, not both.' : undefined;
  },
  verify: true,
  touches: configAreas,
  async *plan({ key, value = '', multiValue, present, ...scope }, { host }) {
    const [settings, found] = await Promise.all([
      host.getFact(facts.git.GitConfig, scope),
      scope.repo === undefined ? undefined : host.getFact(Repository, { repo: scope.repo }),
    ]);
    if (present && found === null)
      throw new OperationError(`${scope.repo} is not a git repository. Clone it first, with git.repo.`);
    const values = settings[key.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase())] ?? [];
    const isSet = values.includes(value) && (multiValue || values.length === 1);
    if (present ? isSet : multiValue ? !isSet : values.length === 0) return host.noop(`${key} is as wanted`);

    const exactly = `^${derivedFrom(value, value.replace(/[\\^$.*+?()[{|]/g, '\\$&'))}$`;
    const action = present
      ? [multiValue ? '--add' : '--replace-all', key, value]
      : ['--unset-all', key, ...(multiValue ? [exactly] : [])];
    const script = sh`git config ${configScope(scope)} ${action}`;
    const others = multiValue ? values.filter((other) => other !== value) : [];
    const after = (present ? [...others, value] : others).join(', ');
    yield inRepository(found?.place ?? {}, found ? keepingOwner(script) : script).with({
      label: `${present ? 'set' : 'unset'} the git setting ${key}`,
      changes: [{ kind: 'attribute', subject: key, attribute: 'value', before: values.join(', ') || undefined, after }],
      explain: explainGit(scope.repo ?? 'its settings'),
    });
  },
});
