import { configSettings, type DefaultsConfig } from './arguments/defaults.ts';
import { type GlobalArguments, mergeSettings } from './arguments/global.ts';
import type { Data } from './connection/connector.ts';
import { enterUserCode } from './deploy/call-site.ts';
import { contextOf, type Deploy, type DeployFunction, isDeploy } from './deploy/deploy.ts';
import { type DeployScope, inScope } from './deploy/scope.ts';
import { connectHosts, disconnectHosts } from './engine/connect.ts';
import type { Engine } from './engine/engine.ts';
import { execute } from './engine/execute.ts';
import { type Flush, type HostRun, hostRunOf } from './engine/host-run.ts';
import { prepare } from './engine/prepare.ts';
import { type Section, sectionScope } from './engine/record.ts';
import { ArgumentError, toError, UsageError } from './errors.ts';
import type { Host } from './inventory/host.ts';
import type { OperationHandle } from './operations/handle.ts';
import { isOperation, type Operation } from './operations/operation.ts';
import type { OperationRun } from './operations/operation-run.ts';
import type { Step } from './operations/result.ts';
import { Config } from './state/config.ts';
import type { Report } from './state/report.ts';
import { engineOf, type State } from './state/state.ts';

export interface AddOptions {
  /** Only these hosts, of those in the limit. */
  readonly hosts?: readonly Host[];
  /** Where local files are looked up; by default the working directory. */
  readonly directory?: string;
  /** Defaults such as `SUDO` and `ENV` for this alone, over those of the State's config. */
  readonly config?: DefaultsConfig;
}

/** Adds an operation for each host in the limit. Its arguments are checked at once. */
export function addOp<Input>(
  state: State,
  operation: Operation<Input>,
  args: NoInfer<Input> & GlobalArguments,
  options: AddOptions = {},
): Map<Host, OperationHandle> {
  const engine = engineForAdding(state, 'addOp');
  if (!isOperation(operation))
    throw new ArgumentError('addOp takes an operation, not its result: addOp(state, files.file, { ... }).');
  const handles = new Map<Host, OperationHandle>();
  const recorded = new Map<HostRun, (OperationRun | Flush)[]>();
  const section = sectionOf(engine, options, ({ host }) => host.recorded.push(...(recorded.get(host) ?? [])));
  for (const host of section.hosts ?? engine.hosts) {
    const runs: OperationRun[] = [];
    const deploy = sectionScope(host, engine.sections.length, section, runs);
    handles.set(
      host.host,
      inScope({ deploy }, () => operation(args)),
    );
    recorded.set(host, runs);
  }
  engine.sections.push(section);
  return handles;
}

/** Adds a deploy, or a plain function, to run for each host in the limit. */
export function addDeploy(
  state: State,
  deploy: DeployFunction | Pick<Deploy, 'kind'>,
  options: AddOptions & { readonly args?: Data } = {},
): void {
  const engine = engineForAdding(state, 'addDeploy');
  if (typeof deploy !== 'function') throw new ArgumentError('addDeploy takes a deploy or a function.');
  const run = (scope: DeployScope): unknown =>
    isDeploy(deploy) ? deploy(options.args) : (deploy as DeployFunction)(contextOf(scope));
  engine.sections.push(sectionOf(engine, options, (scope) => enterUserCode(() => run(scope))));
}

/** Connects to the hosts in the limit. Call `disconnectAll` when done. */
export async function connectAll(state: State): Promise<void> {
  const engine = engineOf(state);
  engine.requireBefore('Connect');
  await stoppingOnError(engine, async () => {
    await runHooks(engine, 'beforeConnect');
    engine.enter('Connect');
    engine.adoptHosts();
    await connectHosts(engine);
  });
}

/** Plans what has been added, connecting first if need be, and changes nothing. Call `runOps` or `disconnectAll` next. */
export async function planOps(state: State): Promise<readonly Step[]> {
  const engine = engineOf(state);
  engine.requireBefore('Prepare');
  if (engine.stage === 'Setup') await connectAll(state);
  await stoppingOnError(engine, async () => {
    if (engine.stop) return;
    await runHooks(engine, 'beforeFacts');
    engine.enter('Prepare');
    await prepare(engine);
  });
  return engine.steps;
}

/**
 * Takes the run through its remaining stages, and disconnects. Failed hosts are in the report. It rejects only for a
 * mistake in the deploy or a hook that throws, and then nothing has been changed.
 */
export async function runOps(state: State): Promise<Report> {
  const engine = engineOf(state);
  engine.requireBefore('Execute');
  try {
    if (engine.stage !== 'Prepare') await planOps(state);
    if (!state.dry && engine.activeHosts().length > 0) await stoppingOnError(engine, () => apply(engine));
  } finally {
    await disconnectAll(state);
  }
  return state.report();
}

export async function disconnectAll(state: State): Promise<void> {
  const engine = engineOf(state);
  if (engine.stage === 'Disconnect') return;
  engine.enter('Disconnect');
  await disconnectHosts(engine);
}

async function apply(engine: Engine): Promise<void> {
  const { confirm } = engine.options;
  if (confirm && !engine.stop && !(await engine.pause(() => confirm(engine.steps)))) {
    engine.halt({ cause: 'declined', message: 'The plan was declined' });
  }
  if (engine.stop) return;
  await runHooks(engine, 'beforeDeploy');
  engine.enter('Execute');
  await execute(engine);
  await runHooks(engine, 'afterDeploy').catch((error: unknown) => {
    const message = `afterDeploy failed: ${toError(error).message}`;
    if (engine.stop) engine.warnOnce(message);
    engine.halt({ cause: 'error', message });
  });
}

async function runHooks(
  engine: Engine,
  name: 'beforeConnect' | 'beforeFacts' | 'beforeDeploy' | 'afterDeploy',
): Promise<void> {
  const { state } = engine;
  for (const hook of state.config[name]) {
    await hook({ state, inventory: state.inventory });
    engine.activity++;
  }
  for (const host of engine.allHosts) host.forgetDefaults();
}

// Outside any scope, so that a State made inside another's deploy is on its own.
async function stoppingOnError(engine: Engine, work: () => Promise<void>): Promise<void> {
  try {
    await inScope({}, work);
  } catch (error) {
    engine.halt({ cause: 'error', message: toError(error).message });
    throw error;
  }
}

function engineForAdding(state: State, what: string): Engine {
  const engine = engineOf(state);
  if (engine.stage === 'Setup' || engine.stage === 'Connect') return engine;
  throw new UsageError(
    `${what} must come before planOps and runOps. Inside a deploy, call the operation or the deploy itself.`,
  );
}

function sectionOf(
  engine: Engine,
  { hosts, directory = process.cwd(), config }: AddOptions,
  run: Section['run'],
): Section {
  const configured = mergeSettings(engine.configured, configSettings(new Config(config)));
  return { directory, configured, hosts: hosts && new Set(hosts.map(hostRunOf)), run };
}
