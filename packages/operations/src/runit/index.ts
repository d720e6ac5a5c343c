export { auto } from './auto.ts';
export { manage } from './manage.ts';
export { service } from './service.ts';
export { waitRunsv } from './wait-runsv.ts';
