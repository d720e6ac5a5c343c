import { mysql } from 'fig-deploy';
import { describe, expect, test } from 'vitest';
import { isPassword, sha256Crypt } from '../../src/mysql/password.ts';
import { testSamples } from '../support/samples.ts';

describe("MySQL's password hashes", () => {
  // The digests are those of `openssl passwd -5`.
  test.each([
    ['pässword', '0123456789abcdef', 5000, 'zs1dpkJu8VhoQP34d9Q4lCRoI/6hz0kOEzx1r.qjdg9'],
    ['a password that is longer than one digest of SHA-256', 's', 1000, 'Ienw4R.230VXUKLMHt/u0QLE8ZcmDt.4cKhPVzawXQ5'],
  ])('%s', (password, salt, rounds, digest) => {
    expect(sha256Crypt(Buffer.from(password), Buffer.from(salt), rounds)).toBe(digest);
  });

  test('the salt may hold any byte, and the rounds are in hexadecimal thousands', () => {
    const salt = '\n\x01\\%abcdefghijklmnop';
    const hash = Buffer.from(`$A$00A$${salt}${sha256Crypt(Buffer.from('right'), Buffer.from(salt), 10_000)}`);
    expect([isPassword(hash, 'right'), isPassword(hash, 'wrong')]).toEqual([true, false]);
  });
});

describe("MySQL's spelling of ALL", () => {
  const STATIC =
    `SELECT, INSERT, UPDATE, DELETE, CREATE, DROP, RELOAD, SHUTDOWN, PROCESS, FILE, REFERENCES, INDEX, ALTER,
    SHOW DATABASES, SUPER, CREATE TEMPORARY TABLES, LOCK TABLES, EXECUTE, REPLICATION SLAVE, REPLICATION CLIENT,
    CREATE VIEW, SHOW VIEW, CREATE ROUTINE, ALTER ROUTINE, CREATE USER, EVENT, TRIGGER, CREATE TABLESPACE, CREATE ROLE,
    DROP ROLE`.replace(/\s+/g, ' ');
  const client = 'mariadb --default-character-set=utf8mb4 --batch --binary-mode --skip-column-names';
  testSamples(
    ['mariadb'],
    {
      [client]: `GRANT ${STATIC} ON *.* TO \`dba\`@\`localhost\`\nGRANT AUDIT_ADMIN,BACKUP_ADMIN ON *.* TO \`dba\`@\`localhost\`\n`,
    },
    {
      'is no change': { deploy: () => mysql.privileges({ user: 'dba', privileges: 'ALL' }), runs: [] },
    },
  );
});
