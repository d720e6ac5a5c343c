export { type AddOptions, addDeploy, addOp, connectAll, disconnectAll, planOps, runOps } from './api.ts';
export { type AnyArg, type Arg, arg, type InputOf, isPlainObject, type OutputOf, type Shape } from './arguments/arg.ts';
export { checkArguments } from './arguments/check.ts';
export { CONFIG_DEFAULTS } from './arguments/defaults.ts';
export {
  ACCESS_ARGUMENTS,
  type AccessArguments,
  type CommandArguments,
  GLOBAL_ARGUMENTS,
  type GlobalArguments,
} from './arguments/global.ts';
export {
  type CallCommand,
  type CallContext,
  type CallOptions,
  type Change,
  type Command,
  type CommandResult,
  call,
  type Effect,
  type ShellOptions,
  type Sink,
} from './commands/command.ts';
export { type ShellCommand, type ShellValue, sh } from './commands/shell.ts';
export type * from './connection/connection.ts';
export * from './connection/connector.ts';
export { atRuntime, debug, fail, stopHost } from './deploy/control.ts';
export {
  type Deploy,
  type DeployArgument,
  type DeployContext,
  type DeployFunction,
  deploy,
  isDeploy,
  isRequired,
} from './deploy/deploy.ts';
export { flushHandlers, type Handler, handler, notify } from './deploy/handler.ts';
export { type RollingOptions, rolling } from './deploy/rolling.ts';
export { deployDirectories } from './deploy/scope.ts';
export { type TaskOptions, task } from './deploy/task.ts';
export * from './errors.ts';
export { type Fact, type FactContext, type FactOutput, fact, isFact } from './facts/fact.ts';
export { splitLines } from './facts/probe.ts';
export type { Host, HostData } from './inventory/host.ts';
export { type GroupDefinition, type HostEntry, Inventory, type InventoryOptions } from './inventory/inventory.ts';
export { local } from './local.ts';
export type { OperationHandle } from './operations/handle.ts';
export { isOperation, type Operation, type OperationContext, operation, type Plan } from './operations/operation.ts';
export type { OperationResult, OperationStatus, Step } from './operations/result.ts';
export { CONFIG_KEYS, Config, type ConfigOptions, type Hook } from './state/config.ts';
export type { CallbackHandler, Stage, StateEvent, Stop } from './state/events.ts';
export type { StateOptions, StepAnswer } from './state/options.ts';
export type { Counts, HostReport, Report } from './state/report.ts';
export { State } from './state/state.ts';
export * from './text/glob.ts';
export * from './text/known-hosts.ts';
export { quote } from './text/quote.ts';
export { escapeRegExp, MASK, maskSecrets, secret } from './text/secret.ts';
export { didYouMean } from './text/suggest.ts';
export { yamlScalarKind } from './text/yaml-scalar.ts';
