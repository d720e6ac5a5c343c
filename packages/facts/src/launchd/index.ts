export { LaunchdService } from './service.ts';
