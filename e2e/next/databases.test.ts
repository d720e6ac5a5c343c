import { databaseTests } from '../stack/database-tests.ts';

databaseTests('sid-tools', 'mysql');
