export { InitdService } from './service.ts';
