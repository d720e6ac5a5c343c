export { RunitService } from './service.ts';
