import { randomUUID } from 'node:crypto';
import { isAbsolute } from 'node:path';
import type { Data } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { seededDraws, Templates } from '@fig-deploy/templates';
import { searchPath } from './find-local.ts';
import type { Job } from './render.ts';

const ANSIBLES_NAMES = /^(ansible_[a-z]\w*|inventory_hostname(_short)?|group_names|hostvars)$/;

export function jinja(job: Job): Promise<string> {
  const { context, text, name, dest } = job;
  const { host, state, directories } = context;
  const seed = state.shared('files.seed', randomUUID);
  const options = {
    ...job.jinjaEnvKwargs,
    searchPath: searchPath(directories, true, 'templates'),
    missing: missingFrom(job),
  };
  return withVariables(job, (variables) =>
    templatesFor(job).renderString(text, name, variables, {
      ...options,
      random: seededDraws([seed, host.name, dest, name]),
    }),
  );
}

export async function ansible(job: Job): Promise<string> {
  const { renderTemplate, withFacts } = await import('../../ansible/gather.ts');
  const { scope, text, name, src = name, dest, jinjaEnvKwargs } = job;
  const setup = { data: withoutHostData(job), templates: templatesFor(job), jinja: jinjaEnvKwargs };
  return withFacts(scope, () => renderTemplate(scope, setup, text, name, { src, dest, isFile: isAbsolute(name) }));
}

export async function nunjucks(job: Job): Promise<string> {
  const { renderNunjucks } = await import('@fig-deploy/templates/nunjucks');
  const options = {
    ...job.jinjaEnvKwargs,
    searchPath: searchPath(job.context.directories, true, 'templates'),
    read: job.read,
  };
  return withVariables(job, (variables) => renderNunjucks(job.text, job.name, variables, options));
}

function templatesFor({ context, read }: Job): Templates {
  return context.state.shared('files.templates', () => new Templates(read));
}

/** A render cannot wait for a fact, so one that turns out to need the platform, or Ansible's facts, is done again. */
async function withVariables(job: Job, render: (variables: Data) => string): Promise<string> {
  const { host, inventory, state, args } = job.context;
  for (let platform: string | undefined; ; platform = (await host.getFact(facts.server.Kernel)).toLowerCase()) {
    let needsPlatform = false;
    const variables = {
      ...{ host, inventory, state, args },
      get platform(): string {
        needsPlatform = platform === undefined;
        return platform ?? '';
      },
    };
    Object.defineProperties(variables, Object.getOwnPropertyDescriptors(job.data));
    try {
      const output = render(variables);
      if (!needsPlatform) return output;
    } catch (error) {
      if (needsPlatform) continue;
      if (!needsFacts(error)) throw error;
      const { withFacts } = await import('../../ansible/gather.ts');
      const output = await withFacts(job.scope, () => render(variables));
      if (!needsPlatform) return output;
    }
  }
}

// By its name, so that an ordinary error does not load what only Ansible's variables need.
function needsFacts(error: unknown): boolean {
  return error instanceof Error && (error.name === 'FactsNeeded' || needsFacts(error.cause));
}

/** Keeps `| default(...)` from standing in, unnoticed, for a value that the author expects to be there. */
function missingFrom({ context: { host, state }, data, name: template }: Job): (name: string) => unknown {
  return (name) => {
    const isLate = Object.getOwnPropertyDescriptor(host.data, name)?.enumerable === false;
    // A spread of host.data leaves out the values that are worked out when they are read.
    if (isLate && Object.keys(host.data).every((key) => Object.hasOwn(data, key))) return host.data[name];
    if (isLate)
      state.warn(`${template}: "${name}" is in host.data, but is not passed in \`data\`, so it is undefined.`);
    else if (ANSIBLES_NAMES.test(name))
      state.warn(`${template}: "${name}" is undefined. For Ansible's variables and facts, set \`dialect: 'ansible'\`.`);
    return undefined;
  };
}

// The dialect sees the host's variables anyway, and with the types that host.data has lost.
function withoutHostData({ data, scope: { host } }: Job): Data {
  if (Object.keys(data).length === 0 || data === host.data) return {};
  const isCopy = (key: string): boolean => {
    const known = Object.getOwnPropertyDescriptor(host.data, key);
    return (
      known !== undefined &&
      (known.get ? Object.getOwnPropertyDescriptor(data, key)?.get === known.get : known.value === data[key])
    );
  };
  return Object.fromEntries(Object.keys(data).flatMap((key) => (isCopy(key) ? [] : [[key, data[key]]])));
}
