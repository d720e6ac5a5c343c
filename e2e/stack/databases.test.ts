import { databaseTests } from './database-tests.ts';

databaseTests('tools', 'mariadb');
