export * from './client.ts';
export { POSTGRES_GRANTEE, PostgresGrants, type PostgresObjectGrants } from './privileges.ts';
export { PostgresVerifier } from './roles.ts';
