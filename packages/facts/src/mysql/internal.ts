export * from './client.ts';
export { MysqlEventsRefusal } from './events.ts';
export type { MysqlGrant, MysqlGrantsValue } from './grant-lines.ts';
export { MysqlGrants } from './grants.ts';
export { MysqlServer, type MysqlServerValue } from './server.ts';
export { MysqlPasswordHash } from './users.ts';
