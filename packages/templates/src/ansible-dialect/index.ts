export { Templates } from '../templates.ts';
export { Evaluator } from './evaluator.ts';
export { Session, type SessionOptions } from './session.ts';
export { type Controller, OnDemand, type Variable, VariableError, type VariableSource } from './variables.ts';
