export { database } from './database.ts';
export { dump } from './dump.ts';
export { load } from './load.ts';
export { privileges } from './privileges.ts';
export { role } from './role.ts';
export { sql } from './sql.ts';
