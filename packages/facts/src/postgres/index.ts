export { PostgresDatabases } from './databases.ts';
export { PostgresPrivileges } from './privileges.ts';
export { PostgresRoles } from './roles.ts';
