import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { apt, deploy, docker, fail, files, flushHandlers, handler, postgres, secret, systemd, task } from 'fig-deploy';

export const config = { SUDO: true };

// The image's tag comes from its sources, so it is built again exactly when they change.
const folder = new URL('app/', import.meta.url);
const sources = readdirSync(folder).sort();
const hash = createHash('sha256');
for (const name of sources) hash.update(name).update(readFileSync(new URL(name, folder)));
const image = `visits:${hash.digest('hex').slice(0, 12)}`;

const reloadPostgres = handler('Reload PostgreSQL', () => {
  systemd.service({ service: 'postgresql', reloaded: true });
});

export default deploy(
  {
    description: 'Run a visit counter in Docker, with its data in PostgreSQL.',
    data: { http_port: 8080, postgres_version: 15 },
  },
  ({ host }) => {
    const password = secret(process.env.DB_PASSWORD ?? fail("Set DB_PASSWORD to the application's database password."));

    apt.packages({ name: 'Install the servers', packages: ['docker.io', 'postgresql'], update: true, cacheTime: 3600 });

    task('Database', () => {
      systemd.service({ name: 'Run PostgreSQL', service: 'postgresql', enabled: true });
      postgres.role({ name: 'Create the role', role: 'visits', password, sudoUser: 'postgres' });
      postgres.database({ name: 'Create the database', database: 'visits', owner: 'visits', sudoUser: 'postgres' });
      // The first line that matches a connection decides, so this one goes above the defaults.
      files.block({
        name: 'Let the role log in by password',
        path: `/etc/postgresql/${host.data.postgres_version}/main/pg_hba.conf`,
        content: 'local visits visits scram-sha-256',
        line: /^# Database administrative login/,
        before: true,
        notify: reloadPostgres,
      });
    });

    // The application logs in as soon as it starts.
    flushHandlers();

    task('Application', () => {
      systemd.service({ name: 'Run Docker', service: 'docker', enabled: true });
      for (const name of sources)
        files.put({ name: `Upload ${name}`, src: `app/${name}`, dest: `/srv/visits/${name}` });
      docker.build({ name: 'Build the image', path: '/srv/visits', tags: image });
      docker.container({
        name: 'Run the container',
        container: 'visits',
        image,
        ports: `${host.data.http_port}:8080`,
        // With the server's socket mounted, the database need not listen on any network.
        volumes: '/run/postgresql:/run/postgresql:ro',
        envVars: { PGHOST: '/run/postgresql', PGDATABASE: 'visits', PGUSER: 'visits', PGPASSWORD: password },
        restartPolicy: 'unless-stopped',
      });
    });
  },
);
