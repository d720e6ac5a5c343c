export { MysqlDatabases } from './databases.ts';
export { MysqlUserGrants } from './grants.ts';
export { MysqlUsers } from './users.ts';
