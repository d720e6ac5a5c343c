import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { toError, UsageError } from '../errors.ts';
import { type AnyArg, arg, isPlainObject } from '../model/arguments/arg.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Inventory } from '../model/inventory/inventory.ts';
import { atMost } from '../model/run/difference.ts';
import { type Approval, addressHash } from './approval.ts';

const FORMAT = 'fig-deploy plan';
const VERSION = 1;
const MAX_NAMES = 5;

function shape(): AnyArg {
  const terms = arg.list(arg.object({ text: arg.string(), hash: arg.string() }));
  const step = arg.object({
    title: arg.string(),
    operation: arg.string(),
    status: arg.oneOf('changed', 'unchanged', 'failed', 'skipped', 'unknown'),
    certain: arg.boolean(),
    terms,
    call: arg.string().optional(),
    inputs: terms.optional(),
  });
  const host = arg.object({ name: arg.string(), address: arg.string(), steps: arg.list(step) });
  return arg.object({ salt: arg.string(), hosts: arg.list(host) });
}

/** Refuses a path at which saving a plan would destroy something else. */
export function requireRoomForPlan(file: string): void {
  const stats = attempt(`Cannot save the plan to ${file}`, () => statSync(file, { throwIfNoEntry: false }));
  if (!stats) return;
  const isPlan = (): boolean =>
    attempt(`Cannot read ${file}`, () => readFileSync(file, 'utf8')).includes(`"${FORMAT}"`);
  if (stats.isFile() && (stats.size === 0 || isPlan())) return;
  throw new UsageError(`${file} exists and is not a saved plan, so it is left alone. Choose another name.`);
}

/** Replaces the file in one step. Only its owner may read it: a weak secret can be guessed from its hash. */
export function writePlanFile(file: string, { salt, hosts }: Approval): void {
  const body = { format: FORMAT, version: VERSION, created: new Date().toISOString(), salt, hosts };
  const text = `${JSON.stringify({ ...body, checksum: checksumOf(body) }, null, 1)}\n`;
  attempt(`Cannot save the plan to ${file}`, () => {
    const path = statSync(file, { throwIfNoEntry: false }) ? realpathSync(file) : file;
    const temporary = `${path}.${randomBytes(6).toString('hex')}.tmp`;
    try {
      writeFileSync(temporary, text, { mode: 0o600, flag: 'wx' });
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

export function readPlanFile(file: string): Approval {
  const text = attempt(`Cannot read the plan ${file}`, () => readFileSync(file, 'utf8')).replace(/^\uFEFF/, '');
  const damaged = (how: string): Error => new UsageError(`The plan ${file} is damaged: ${how}. Save a new one.`);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    // The parser's message would quote the file, which may be any file.
    throw damaged('it is not JSON');
  }
  if (!isPlainObject(document) || document.format !== FORMAT)
    throw new UsageError(`${file} is not a saved plan. Make one with --save-plan.`);
  const { checksum, ...body } = document;
  if (body.version !== VERSION) {
    throw new UsageError(
      `The plan ${file} has version ${JSON.stringify(body.version)}, and this fig-deploy reads version ${VERSION}. Upgrade fig-deploy, or save a new plan.`,
    );
  }
  if (checksum !== checksumOf(body)) throw damaged('it does not match its checksum');
  const checked = shape().parse({ salt: body.salt, hosts: body.hosts });
  if ('value' in checked) return checked.value;
  throw damaged(`${checked.path.slice(1)} ${checked.problem}`);
}

/** Refuses a plan that was made for other hosts. A limit may leave some of its hosts out. */
export function requireSameHosts(file: string, approval: Approval, inventory: Inventory, hosts: readonly Host[]): void {
  const addresses = new Map(approval.hosts.map(({ name, address }) => [name, address]));
  const problems = {
    'It does not cover': hosts.filter(({ name }) => !addresses.has(name)).map(String),
    'The inventory lacks': [...addresses.keys()].filter((name) => !inventory.hasHost(name)),
    'It has another address for': hosts
      .filter((host) => addresses.has(host.name) && addresses.get(host.name) !== addressHash(host, approval.salt))
      .map(String),
  };
  const sentences = Object.entries(problems).flatMap(([start, names]) =>
    names.length > 0 ? `${start} ${atMost(names, MAX_NAMES).join(', ')}.` : [],
  );
  if (sentences.length > 0) throw new UsageError(`The plan ${file} is for other hosts. ${sentences.join(' ')}`);
}

function checksumOf(body: object): string {
  return createHash('sha256').update(JSON.stringify(body)).digest('hex');
}

function attempt<T>(failure: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = toError(error) as NodeJS.ErrnoException;
    throw new UsageError(`${failure}: ${code === 'ENOENT' ? 'there is no such file or folder' : message}.`);
  }
}
