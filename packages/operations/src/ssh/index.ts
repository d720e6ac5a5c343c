export { keyscan } from './keyscan.ts';
