export { Crontab } from './crontab.ts';
