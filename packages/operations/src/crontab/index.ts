export { crontab } from './crontab.ts';
