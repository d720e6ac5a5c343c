import { facts, mysql, postgres, task } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { apply, factOf, settles, statuses, unchanged } from '../packages/apply.ts';
import { hasDocker, type TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';
import { spyOn } from './spy.ts';

const ODD = `-o'd "x" \`y\` \\g :z; é`;
const PASSWORD = `s3cr3t'"\\ $(id) #`;

describe.skipIf(!hasDocker())('databases', () => {
  let host: TestHost;
  let commandLines: () => Promise<string>;

  beforeAll(async () => {
    host = await startLinkedHost({ image: 'tools', systemd: true });
    await host.sh('systemctl start postgresql mariadb');
    commandLines = await spyOn(host, 'psql', 'pg_dump', 'mariadb', 'mariadb-dump');
  });

  describe('postgres', () => {
    const admin = (deploy) => () => task('As postgres', { sudoUser: 'postgres' }, deploy);
    const query = (sql, database = 'postgres') =>
      host.sh(['env', `PGDATABASE=${database}`, '/usr/bin/psql', '-Atq', '-c', sql], { user: 'postgres' });
    const logsIn = async (user, password) => {
      const login = ['env', `PGUSER=${user}`, `PGPASSWORD=${password}`, '/usr/bin/psql', '-h', '127.0.0.1', '-l'];
      return (await host.exec(login)).code === 0;
    };

    test('roles and databases, with awkward names and passwords', async () => {
      const deploy = (password, more = {}) =>
        admin(() => {
          postgres.role({ role: ODD, password, ...more });
          postgres.database({
            database: ODD,
            owner: ODD,
            encoding: 'UTF8',
            lcCollate: 'C',
            connectionLimit: more.connectionLimit,
          });
        });
      expect(await statuses(host, deploy(PASSWORD), true)).toEqual(['changed', 'changed']);
      await settles(host, deploy(PASSWORD));
      expect(await logsIn(ODD, PASSWORD)).toBe(true);
      const [{ stdout }] = await apply(host, () =>
        postgres.sql({
          sql: 'SELECT user',
          psqlUser: ODD,
          psqlPassword: PASSWORD,
          psqlHost: '127.0.0.1',
          psqlDatabase: ODD,
        }),
      );
      expect(stdout.trim()).toBe(ODD);

      const unicode = 's3cr3t\u00a0ﬁ';
      await settles(host, deploy(unicode, { createdb: true, connectionLimit: 5 }));
      expect([await logsIn(ODD, PASSWORD), await logsIn(ODD, unicode)]).toEqual([false, true]);
      expect(
        await query(
          'SELECT rolcreatedb, datconnlimit FROM pg_roles r JOIN pg_database ON datdba = r.oid WHERE rolconnlimit = 5',
        ),
      ).toBe('t|5');
      expect(await commandLines()).not.toContain('s3cr3t');

      await query("SET password_encryption = md5; CREATE ROLE legacy PASSWORD 'old-secret'");
      await unchanged(
        host,
        admin(() => {
          postgres.role({ role: 'legacy', password: 'old-secret' });
          postgres.role({ role: 'postgres' });
          postgres.role({ role: 'constructor', present: false });
        }),
      );

      await settles(
        host,
        admin(() => {
          postgres.database({ database: ODD, present: false });
          postgres.role({ role: ODD, present: false });
        }),
      );
      expect(await query("SELECT rolname FROM pg_roles WHERE rolname LIKE '-%'")).toBe('');
    });

    test('privileges become exactly those given', async () => {
      await query('CREATE ROLE reader; CREATE TABLE a (id serial); CREATE TABLE "B b" ()');
      const held = (table) =>
        query(`SELECT string_agg(privilege_type || ' ' || is_grantable, ',' ORDER BY privilege_type)
          FROM information_schema.table_privileges WHERE grantee = 'reader' AND table_name = '${table}'`);
      const tables = (more) => admin(() => postgres.privileges({ role: 'reader', on: 'table', ...more }));
      await settles(host, tables({ privileges: 'all', withGrantOption: true }));
      expect(await held('B b')).toContain('TRUNCATE YES');
      await settles(host, tables({ privileges: ['select', 'INSERT'], objects: 'a' }));
      expect(await held('a')).toBe('INSERT NO,SELECT NO');
      expect((await statuses(host, tables({ privileges: 'SELEKT' })))[0]).toMatch(/selekt/);
      expect(await held('a')).toBe('INSERT NO,SELECT NO');
      expect((await statuses(host, tables({ privileges: 'SELECT', objects: 'c' })))[0]).toMatch(/There is no table c/);
      expect((await statuses(host, tables({ privileges: 'SELECT', schema: 'nope' })))[0]).toMatch(/no schema/);
      await settles(host, tables({ privileges: [] }));
      expect(await held('a')).toBe('');

      await settles(
        host,
        admin(() => {
          postgres.privileges({ role: 'public', on: 'database', objects: 'postgres', privileges: 'CONNECT' });
          postgres.privileges({ role: 'reader', on: 'schema', objects: 'public', privileges: 'ALL' });
          postgres.privileges({ role: 'reader', on: 'sequence', privileges: 'USAGE' });
        }),
      );
      expect(
        await query(`SELECT has_database_privilege('reader', 'postgres', 'TEMP'),
          has_schema_privilege('reader', 'public', 'CREATE'), has_sequence_privilege('reader', 'a_id_seq', 'USAGE')`),
      ).toBe('f|t|t');
    });

    test('dump and load; a failure leaves the old file, and loads nothing', async () => {
      const dest = '/tmp/shop dump.sql';
      const copy = admin(() => {
        postgres.database({ database: 'shop' });
        postgres.database({ database: 'copy' });
        postgres.sql({ sql: "CREATE TABLE t (v text); INSERT INTO t VALUES ('it''s')", psqlDatabase: 'shop' });
        postgres.dump({ dest, psqlDatabase: 'shop' });
        postgres.load({ src: dest, psqlDatabase: 'copy' });
      });
      expect(await statuses(host, copy)).toEqual(Array(5).fill('changed'));
      expect(await query('TABLE t', 'copy')).toBe("it's");
      expect(await host.sh(['stat', '-c', '%a', dest])).toBe('600');

      const before = await host.read(dest);
      expect(
        (
          await statuses(
            host,
            admin(() => postgres.dump({ dest, psqlDatabase: 'nope' })),
          )
        )[0],
      ).toMatch(/"nope" does not exist/);
      expect(await host.read(dest)).toEqual(before);
      await host.write('/tmp/bad.sql', 'DELETE FROM t; nonsense;');
      expect(
        (
          await statuses(
            host,
            admin(() => postgres.load({ src: '/tmp/bad.sql', psqlDatabase: 'copy' })),
          )
        )[0],
      ).toMatch(/syntax error/);
      expect(await query('TABLE t', 'copy')).toBe("it's");
    });
  });

  describe('mysql', () => {
    const query = (sql) => host.sh(['/usr/bin/mariadb', '-Nr', '-e', sql]);
    const logsIn = async (user, password) =>
      (
        await host.exec(
          ['/usr/bin/mariadb', '--default-character-set=utf8mb4', `-u${user}`, `-p${password}`, '-e', ''],
          { user: 'deploy' },
        )
      ).code === 0;

    test.each(['', 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES'])(
      'users and databases under sql_mode %j',
      async (mode) => {
        await query(`SET GLOBAL sql_mode = '${mode}'`);
        const deploy =
          (password, charset, more = {}) =>
          () => {
            mysql.user({ user: ODD, password, ...more });
            mysql.database({ database: ODD, charset, user: ODD });
          };
        expect(await statuses(host, deploy(PASSWORD, 'utf8'), true)).toEqual(['changed', 'changed']);
        await settles(host, deploy(PASSWORD, 'utf8'));
        await host.write('/root/.my.cnf', '[client]\npassword=other\n');
        const [{ stdout }] = await apply(host, () =>
          mysql.sql({ sql: 'SELECT @@character_set_database', database: ODD, mysqlUser: ODD, mysqlPassword: PASSWORD }),
        );
        expect(stdout.trim()).toBe('utf8mb3');

        await settles(host, deploy('s3cr3t-é', 'latin1', { maxConnections: 3, privileges: 'PROCESS' }));
        expect([await logsIn(ODD, PASSWORD), await logsIn(ODD, 's3cr3t-é')]).toEqual([false, true]);
        await settles(host, () => mysql.user({ user: ODD, requireSubject: "/CN=o'd", requireIssuer: '/CN=ca' }));
        expect(
          await query("SELECT x509_subject, max_user_connections, Process_priv FROM mysql.user WHERE User LIKE '-%'"),
        ).toBe("/CN=o'd\t3\tY");
        await settles(host, () => mysql.user({ user: ODD, require: 'SSL' }));
        expect(await commandLines()).not.toContain('s3cr3t');

        await settles(host, () => {
          mysql.database({ database: ODD, present: false });
          mysql.user({ user: ODD, present: false });
        });
        expect(await query("SELECT User FROM mysql.user WHERE User LIKE '-%'; SHOW DATABASES LIKE '-%'")).toBe('');
      },
    );

    test('a new password for root leaves its socket login', async () => {
      await settles(host, () => mysql.user({ user: 'root', password: 'root-secret' }));
      expect(await logsIn('root', 'root-secret')).toBe(true);
      expect(await query('SHOW CREATE USER root@localhost')).toContain('unix_socket');
    });

    test('privileges become exactly those given', async () => {
      await query(
        "SET GLOBAL sql_mode = ''; CREATE USER reader@localhost; CREATE DATABASE shop; CREATE TABLE shop.t (v text)",
      );
      const grant = (more) => () => mysql.privileges({ user: 'reader', database: 'shop', ...more });
      const held = async () => (await query('SHOW GRANTS FOR reader@localhost')).split('\n').slice(1).join('\n');
      await settles(host, grant({ privileges: 'ALL PRIVILEGES', withGrantOption: true }));
      expect((await statuses(host, grant({ privileges: 'SELEKT' })))[0]).toMatch(/SELEKT/);
      expect(await held()).toMatch(/ALL PRIVILEGES.*WITH GRANT OPTION/);
      await settles(host, grant({ privileges: ['select', 'SHOW VIEW'] }));
      await settles(host, grant({ privileges: ['INSERT', 'SELECT'] }));
      expect(await held()).toBe('GRANT SELECT, INSERT ON `shop`.* TO `reader`@`localhost`');
      await settles(host, () => {
        grant({ privileges: [] })();
        grant({ privileges: 'UPDATE', table: 't' })();
        grant({ privileges: 'REPLICATION CLIENT', database: '*' })();
      });
      expect(await held()).toBe('GRANT UPDATE ON `shop`.`t` TO `reader`@`localhost`');
      expect((await statuses(host, grant({ user: 'nobody', privileges: 'ALL' })))[0]).toMatch(
        /no account nobody@localhost/,
      );
      expect(await factOf(host, facts.mysql.MysqlUserGrants, { user: 'nobody' })).toBeNull();
    });

    test('dump and load; a failure leaves the old file', async () => {
      const dest = '/tmp/mysql dump.sql';
      const copy = () => {
        mysql.database({ database: 'source' });
        mysql.database({ database: 'copy' });
        mysql.sql({ sql: "CREATE TABLE t (v text); INSERT INTO t VALUES ('it''s')", database: 'source' });
        mysql.dump({ dest, database: 'source' });
        mysql.load({ src: dest, database: 'copy' });
      };
      expect(await statuses(host, copy)).toEqual(Array(5).fill('changed'));
      expect(await query('SELECT v FROM copy.t')).toBe("it's");
      const before = await host.read(dest);
      expect((await statuses(host, () => mysql.dump({ dest, database: 'nope' })))[0]).toMatch(/Unknown database/);
      expect(await host.read(dest)).toEqual(before);
    });
  });
});
