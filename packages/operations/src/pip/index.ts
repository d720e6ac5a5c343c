export { packages } from './packages.ts';
export { venv } from './venv.ts';
export { virtualenv } from './virtualenv.ts';
