export { DebconfQuestion } from './question.ts';
