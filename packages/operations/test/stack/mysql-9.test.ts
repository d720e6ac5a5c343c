import { fileURLToPath } from 'node:url';
import { mysql, sh } from 'fig-deploy';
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

  // MySQL 9.7 made these of the password `right`.
  test.each([
    ['$A$', 'JEEkMDBBJE9XAQ8OHVksE0gYQxpLR1RPSVBfMTdldnJlQVk3UG9UQmtQVGhPWkUwMmYzUTQ1U0hmN1F2WjZ2WVFFODloNg=='],
    [
      '$B$',
      'JEIkMDBBJAR4BmBOBgIsNFZrWxI5GlprEXoCUUlxYnh5QlRpTVh1aFpEMFZlQzNQYjFneGlRbFdxNEpuT010L1FXRWNaQ0I0Y1p3Y0VKeGRFRWZoT0g2ZDR1cjg3UW1yMHRRRlNPbWg3WkhPUkZRZnc9PQ==',
    ],
    ['$5$', 'JDUkNEkSBQgqVgEvanEaQ04vUEczQl8kQ0tHeUxEVU1sdUpFWWNsS3ZBZlB2aS5OU2V2Nm55ZzQvaTdOT0k5Tm9oQw=='],
  ])('a hash that starts with %s', (_, base64) => {
    const hash = Buffer.from(base64, 'base64');
    expect([isPassword(hash, 'right'), isPassword(hash, 'wrong')]).toEqual([true, false]);
  });

  test('a hash of an unknown kind is neither right nor wrong', () => {
    expect(isPassword(Buffer.from('$Z$unknown'), 'right')).toBeUndefined();
  });
});

// What MySQL 9.7 answered, where `was` has the password `right`, a global ALL with the grant option and SELECT on a
// database, and `sock` logs in by socket. Of any other statement, the stand-in records the first and the last words.
describe('on the answers of MySQL 9.7', () => {
  const client = (edit = '') => ({
    'bin/mariadb': `#!/bin/sh
sql=$(tail -n +2)
case $sql in
  *"SHOW GRANTS"*) file=grants ;; *@@version*) file=server ;; *HEX*sock*) file=no-hash ;; *HEX*) file=hash ;; *x509_issuer*) file=users ;;
  *) printf '%s\\n' "$sql" | sed -E 's/;$//; s/, .*, /, ..., /' | while read -r line; do record "$line"; done; exit ;;
esac
${sh`sed ${edit} ${fileURLToPath(new URL('recorded/mysql-9.7', import.meta.url))}`}/$file.txt`,
  });
  const was = (more) => () => mysql.user({ user: 'was', verify: false, ...more });
  const ACCOUNT = "'was'@'localhost'";

  testSamples(
    ['record'],
    {},
    {
      'ALL and the password are recognised': {
        deploy: was({ password: 'right', privileges: ['ALL', 'GRANT OPTION'] }),
        files: client(),
        runs: [],
      },
      'ALL includes the dynamic privileges': {
        deploy: was({ privileges: ['ALL', 'GRANT OPTION'] }),
        files: client('/^BACKUP_ADMIN\t\t\t$/d; s/,BACKUP_ADMIN//'),
        runs: [`record GRANT ALL ON *.* TO ${ACCOUNT} WITH GRANT OPTION`],
      },
      'ALL is narrowed by name': {
        deploy: was({ privileges: ['PROCESS'] }),
        files: client(),
        runs: [
          `record GRANT PROCESS ON *.* TO ${ACCOUNT}`,
          `record REVOKE SELECT, ..., XA_RECOVER_ADMIN ON *.* FROM ${ACCOUNT}`,
          `record REVOKE GRANT OPTION ON *.* FROM ${ACCOUNT}`,
        ],
      },
      'a password takes the place of auth_socket': {
        deploy: was({ user: 'sock', password: 'socket-secret' }),
        files: client(),
        runs: ["record ALTER USER 'sock'@'localhost' IDENTIFIED WITH caching_sha2_password BY 'socket-secret'"],
        hidden: 'socket-secret',
      },
      'a password stays masked under SQL quoting': {
        deploy: was({ user: 'app', password: "it's-mine" }),
        files: client(),
        runs: ["record CREATE USER 'app'@'localhost' IDENTIFIED BY 'it''s-mine'"],
        hidden: '-mine',
      },
      'a password takes the place of a plugin that the server lacks': {
        deploy: was({ password: 'right' }),
        files: client('/^was@/s/caching_sha2/mysql_native/'),
        runs: [`record ALTER USER ${ACCOUNT} IDENTIFIED WITH caching_sha2_password BY 'right'`],
      },
      'a line that is no grant is an error': {
        deploy: was({ privileges: ['PROCESS'] }),
        files: client('s/^GRANT SELECT ON/DENY SELECT ON/'),
        runs: [],
        error: 'unknown form: "DENY SELECT ON `keep`',
      },
    },
  );
});
