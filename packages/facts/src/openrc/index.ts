export { OpenrcService } from './service.ts';
