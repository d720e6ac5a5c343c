export { database } from './database.ts';
export { dump } from './dump.ts';
export { load } from './load.ts';
export { privileges } from './privileges.ts';
export { sql } from './sql.ts';
export { user } from './user.ts';
