import { partsOf } from '../tool-output.ts';
import { type Facts, lacking, type Readings } from './readings.ts';

const INIT_NAMES = new Map([
  ['procd', 'openwrt_init'],
  ['runit-init', 'runit'],
  ['svscan', 'svc'],
  ['openrc-init', 'openrc'],
]);
const LSB_KEYS = new Map([
  ...Object.entries({ 'Distributor ID': 'id', Description: 'description', Release: 'release', Codename: 'codename' }),
  ...['id', 'description', 'release', 'codename'].map((key) => [`DISTRIB_${key.toUpperCase()}`, key] as const),
  ['LSB Version', 'release'],
]);

/** What every kind of host can tell: its kernel, names, user and keys. */
export function systemFacts(readings: Readings): Facts {
  const [system, kernel, version, machine = '', node = ''] = [...'srvmn'].map(
    (flag) => partsOf(readings.text(`uname-${flag}`), /^(.+)$/, 'uname')[0],
  );
  const isIntel = /^(x86_64|i[3-6]86)$/.test(machine);
  const bits = readings.text('bits') ?? new Error('The host has no getconf.');
  return {
    system,
    kernel,
    kernel_version: version,
    machine,
    architecture: /^i[3-6]86$/.test(machine) ? 'i386' : machine,
    userspace_bits: bits,
    userspace_architecture: isIntel ? (bits instanceof Error ? bits : bits === '64' ? 'x86_64' : 'i386') : undefined,
    nodename: node,
    hostname: node.split('.')[0],
    ...domainFacts(readings, node),
    machine_id: readings.lines('/var/lib/dbus/machine-id')[0] ?? readings.lines('/etc/machine-id')[0],
    dns: resolverOf(readings.lines('/etc/resolv.conf')),
    ...userFacts(readings),
    ...hostKeys(readings),
  };
}

export function linuxFacts(readings: Readings, knowsPython: boolean): Facts {
  const variables = (readings.text('env') ?? '').split('\x01').flatMap((entry) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
    return name ? [[name, value]] : [];
  });
  return {
    env: Object.fromEntries(variables),
    service_mgr: serviceManager(readings),
    lsb: lsbOf(readings),
    fips: readings.text('/proc/sys/crypto/fips_enabled') === '1',
    apparmor: { status: readings.has('/sys/kernel/security/apparmor') ? 'enabled' : 'disabled' },
    ...(!readings.has('/sys/fs/selinux/enforce') && { selinux: { status: 'disabled' } }),
    ...capabilities(readings),
    ...pythonFacts(knowsPython ? readings.text('python') : undefined),
  };
}

// The first name with a dot that the host's own address has.
function domainFacts(readings: Readings, node: string): Facts {
  if (!readings.has('names')) return lacking('fqdn domain', 'The host has no getent.');
  const names = readings.lines('names')[0]?.split(/\s+/).slice(1) ?? [];
  const fqdn = names.find((name) => name.includes('.')) ?? names[0] ?? node;
  return { fqdn, domain: fqdn.split('.').slice(1).join('.') };
}

function userFacts(readings: Readings): Facts {
  const [uid, euid, gid] = ['uid', 'euid', 'gid'].map((name) =>
    Number(partsOf(readings.text(name), /^(\d+)$/, 'id')[0]),
  );
  const ids = {
    user_id: readings.text('user'),
    real_user_id: uid,
    effective_user_id: euid,
    real_group_id: gid,
    effective_group_id: gid,
  };
  const [entry] = readings.lines('passwd');
  if (!entry)
    return { ...ids, ...lacking('user_uid user_gid user_gecos user_dir user_shell', 'The user has no entry.') };
  const [id, group, gecos, dir, shell] = partsOf(entry, /^[^:]*:[^:]*:(\d+):(\d+):([^:]*):([^:]*):([^:]*)$/, 'getent');
  return { ...ids, user_uid: Number(id), user_gid: Number(group), user_gecos: gecos, user_dir: dir, user_shell: shell };
}

function hostKeys(readings: Readings): Facts {
  const entries = ['dsa', 'rsa', 'ecdsa', 'ed25519'].flatMap((kind) => {
    const [type, key] = readings.text(`/etc/ssh/ssh_host_${kind}_key.pub`)?.split(/\s+/) ?? [];
    return [
      [`ssh_host_key_${kind}_public`, key],
      [`ssh_host_key_${kind}_public_keytype`, type],
    ];
  });
  return Object.fromEntries(entries);
}

function resolverOf(lines: readonly string[]): Facts {
  const dns: Facts = {};
  for (const [word, ...rest] of lines.map((line) => line.trim().split(/\s+/))) {
    if (word === 'nameserver') dns.nameservers = [...((dns.nameservers as string[] | undefined) ?? []), ...rest];
    else if (word === 'domain' && rest[0]) dns.domain = rest[0];
    else if (word === 'search' || word === 'sortlist') dns[word] = rest;
    else if (word === 'options')
      dns.options = Object.fromEntries(
        rest.map((option) => option.split(/:(.*)/)).map(([name, value]) => [name, value || true]),
      );
  }
  return dns;
}

function serviceManager(readings: Readings): string {
  const init = readings.text('init')?.split('/').at(-1);
  const first = readings.text('/proc/1/comm') ?? init;
  if (first && first !== 'init' && !first.endsWith('sh')) return INIT_NAMES.get(first) ?? first;
  const hasSystemd = readings.has('has-systemctl');
  if (hasSystemd && readings.has('/run/systemd/system')) return 'systemd';
  if (readings.has('has-initctl') && readings.has('/etc/init')) return 'upstart';
  if (readings.has('/sbin/openrc')) return 'openrc';
  if (hasSystemd && init === 'systemd') return 'systemd';
  return readings.has('/etc/init.d') ? 'sysvinit' : 'service';
}

function lsbOf(readings: Readings): Facts {
  const lsb: Record<string, string> = {};
  for (const line of readings.lines(readings.has('lsb') ? 'lsb' : '/etc/lsb-release')) {
    const [, name = '', value = ''] = /^([^:=]+)[:=]\s*["']?(.*?)["']?\s*$/.exec(line) ?? [];
    const key = LSB_KEYS.get(name);
    if (key) lsb[key] = value;
  }
  return lsb.release === undefined ? lsb : { ...lsb, major_release: lsb.release.split('.')[0] };
}

function capabilities(readings: Readings): Facts {
  const current = readings.lines('capsh').find((line) => line.startsWith('Current:'));
  if (!current) return { system_capabilities: 'N/A', system_capabilities_enforced: 'N/A' };
  const hasAll = /^Current:\s*=ep\s*$/.test(current);
  const listed = current
    .split('=')[1]
    ?.split(',')
    .map((name) => name.trim());
  return { system_capabilities: hasAll ? [] : listed, system_capabilities_enforced: hasAll ? 'False' : 'True' };
}

function pythonFacts(described: string | undefined): Facts {
  if (!described)
    return lacking('python python_version', 'Set ansible_python_interpreter to a Python that the host has.');
  const [info, executable, ssl, type, version] = JSON.parse(described);
  const [major, minor, micro, releaselevel, serial] = info;
  return {
    python: {
      version: { major, minor, micro, releaselevel, serial },
      version_info: info,
      executable,
      has_sslcontext: ssl,
      type,
    },
    python_version: version,
  };
}
