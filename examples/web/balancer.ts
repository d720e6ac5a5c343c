import { apt, deploy, facts, files, type Host, handler, OperationError, operation, sh, systemd } from 'fig-deploy';

// A file here for each web server that is out of rotation, so that it stays out from one run to the next.
const DRAINED = '/var/lib/drained';

const reload = handler('Reload nginx', () => {
  systemd.service({ name: 'Reload nginx', service: 'nginx', reloaded: true });
});

/** Lists the web servers, also those outside the limit. */
const upstream = operation({
  name: 'web.upstream',
  async *plan(_args, { host, inventory }) {
    const servers = await Promise.all(
      inventory.getGroup('webservers').map(async (web) => {
        const [address, marker] = await Promise.all([
          addressOf(web),
          host.getFact(facts.files.File, { path: `${DRAINED}/${web.name}` }),
        ]);
        return { address, port: web.data.app_port, drained: marker !== null };
      }),
    );
    yield* files.template.plan({ dest: '/etc/nginx/conf.d/upstream.conf', data: { servers } });
  },
});

// nginx's old workers keep the old list until their requests are answered.
const RELOAD_AND_WAIT = sh`old=$(pgrep -P "$(cat /run/nginx.pid)")
systemctl reload nginx || exit
for pid in $old; do while kill -0 "$pid" 2>/dev/null; do sleep 0.1; done; done`;

/** Takes a web server out of rotation, or puts it back. Delegate it to the balancer. */
export const rotation = operation({
  name: 'web.rotation',
  idempotent: false,
  async *plan({ server, drained }: { server: Host; drained: boolean }) {
    yield* files.file.plan({ path: `${DRAINED}/${server.name}`, present: drained });
    yield* upstream.plan();
    yield RELOAD_AND_WAIT.with({ label: 'reload nginx and wait for its old workers', timeout: 60 });
  },
});

export const balancer = deploy(() => {
  apt.packages({ name: 'Install nginx', packages: ['nginx', 'procps'], update: true, cacheTime: 3600 });
  files.link({
    name: 'Remove the default site',
    path: '/etc/nginx/sites-enabled/default',
    present: false,
    notify: reload,
  });
  upstream({ name: 'List the web servers', notify: reload });
  files.template({ name: 'Configure the site', dest: '/etc/nginx/conf.d/site.conf', notify: reload });
  systemd.service({ name: 'Run nginx', service: 'nginx', running: true, enabled: true });
});

async function addressOf(web: Host): Promise<string> {
  const devices = await web.getFact(facts.hardware.Ipv4Addrs);
  const address = Object.values(devices)
    .flat()
    .find((candidate) => !candidate.startsWith('127.'));
  if (!address) throw new OperationError(`${web.name} has no IPv4 address.`);
  return address;
}
