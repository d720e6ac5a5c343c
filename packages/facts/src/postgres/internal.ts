export * from './client.ts';
export { POSTGRES_GRANTEE, type PostgresObjectPrivileges } from './privileges.ts';
export { PostgresVerifier } from './roles.ts';
