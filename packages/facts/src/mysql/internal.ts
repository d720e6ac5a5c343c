export * from './client.ts';
export { MysqlPasswordHash } from './users.ts';
