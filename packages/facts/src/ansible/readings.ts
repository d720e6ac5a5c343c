import { type ShellCommand, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { unknownLine } from '../tool-output.ts';

export type Facts = Record<string, unknown>;

const FILES = `/etc/os-release /etc/debian_version /etc/redhat-release /etc/alpine-release /etc/lsb-release /etc/resolv.conf
  /var/lib/dbus/machine-id /etc/machine-id /proc/cpuinfo /proc/meminfo /proc/uptime /proc/1/comm /proc/1/cgroup /proc/modules
  /proc/xen/capabilities /sys/hypervisor/type /run/systemd/container /proc/sys/crypto/fips_enabled`;
const PATHS = `/.dockerenv /.dockerinit /proc/vz /proc/lve /proc/bc /proc/xen /dev/kvm /rhev /run/systemd/system /sbin/openrc
  /etc/init /etc/init.d /run/ostree-booted /sys/kernel/security/apparmor /sys/fs/selinux/enforce /sys/devices/virtual/dmi/id/product_name`;
const NET_FILES =
  'address mtu operstate type speed flags bridge/bridge_id bridge/stp_state bonding/slaves bonding_slave/perm_hwaddr';

// Each reading is a NUL, its name, a NUL and its text. One that fails is left out. The routes are only looked up.
// It runs in /, since Python would import from the working folder.
const SCRIPT = String.raw`
say() { printf '\000%s\000%s' "$1" "$2"; }
run() { n=$1; shift; if t=$("$@" 2>/dev/null </dev/null); then say "$n" "$t"; fi; }
line() { t=; if [ -r "$1" ]; then { IFS= read -r t <"$1" || [ -n "$t" ]; } 2>/dev/null && say "$1" "$t"; fi; }
has() { command -v "$1" >/dev/null 2>&1; }
quick() { if has timeout; then timeout 10 "$@"; else "$@"; fi; }
cd / || exit
for f in s r v m n; do run uname-$f uname -$f; done
run bits getconf LONG_BIT
run date date '+%s %N %z %Z'
run zones sh -c 'for m in 01 07; do date -d "$(date +%Y)-$m-15" "+%z %Z" || exit; done'
run uid id -ru; run euid id -u; run gid id -rg
u=$LOGNAME; [ -n "$u" ] || u=$USER; [ -n "$u" ] || u=$(id -un)
say user "$u"
if has getent; then
  run passwd getent passwd "$u"
  a=$(getent ahosts "$(uname -n)" | sed -n '1s/ .*//p')
  say names "$([ -z "$a" ] || getent hosts "$a")"
else run passwd awk -F: -v u="$u" '$1 == u' /etc/passwd; fi
for f in ${FILES.replace(/\s+/g, ' ')} /etc/ssh/ssh_host_*_key.pub; do [ ! -r "$f" ] || run "$f" cat "$f"; done
for f in ${PATHS.replace(/\s+/g, ' ')}; do [ ! -e $f ] || say $f; done
for f in /sys/devices/virtual/dmi/id/*; do [ ! -f "$f" ] || line "$f"; done
for f in systemctl initctl ethtool dmidecode; do ! has $f || say has-$f; done
run init readlink /sbin/init
run container sh -c 'tr "\000" "\n" </proc/1/environ | grep container='
run affinity grep Cpus_allowed: /proc/self/status
run lsb lsb_release -a
run dmidecode dmidecode -s system-product-name
if has capsh; then run capsh capsh --print; fi
if has ip && [ -d /sys/class/net ]; then
  run route4 ip -4 route get 8.8.8.8
  run route6 ip -6 route get 2404:6800:400a:800::1012
  run addresses ip addr show
  run links find /sys/class/net/ -mindepth 1 -maxdepth 1 -type l
  for d in /sys/class/net/*; do
    for f in ${NET_FILES}; do line "$d/$f"; done
    [ ! -e "$d/device" ] || run "$d/device" readlink "$d/device"
    [ ! -e "$d/device/driver/module" ] || run "$d/module" readlink "$d/device/driver/module"
    [ ! -d "$d/bridge" ] || run "$d/brif" find "$d/brif/" -mindepth 1 -maxdepth 1
    [ ! -d "$d/bonding" ] || say "$d/bonding"
  done
fi
m=/etc/mtab; [ -e $m ] || m=/proc/mounts
if [ -r $m ]; then
  run mounts cat $m
  run binds findmnt --list --noheadings --notruncate
  run uuids lsblk --list --noheadings --paths --output NAME,UUID --exclude 2
  while read -r d p _; do
    case $d in /*|\\*|*:/*) ;; *) continue;; esac
    run "size $p" quick stat -f -c '%S %s %b %a %c %d' "$(printf %b "$(printf %s "$p" | sed 's/\\/\\0/g')")"
    if [ -b "$d" ] && has udevadm; then run "udev $d" udevadm info --query property --name "$d"; fi
  done <$m
fi
[ ! -r /proc/version ] || run python $python -c 'import json, platform, sys
try:
    from ssl import create_default_context, SSLContext
    ssl = True
except ImportError:
    ssl = False
try:
    import distro
    release = distro.version(best=True)
except Exception:
    release = None
print(json.dumps([list(sys.version_info), sys.executable, ssl, platform.python_implementation().lower(), platform.python_version(), release]))'
for f in /etc/ansible/facts.d/*.fact; do
  [ -e "$f" ] || continue
  say "local $f"
  if [ -x "$f" ]; then run "$f" "$f"; else run "$f" cat "$f"; fi
done
say end`;

/** One script for all that the facts are made from. `python` is the interpreter to describe. */
export function readingsCommand(python = '/usr/bin/python3'): ShellCommand {
  // The environment comes first, before anything is added to it.
  return sh`printf '\000env\000'; cat /proc/self/environ 2>/dev/null | tr '\000' '\001'; ${ADMIN_PATH} LC_ALL=C; export LC_ALL; python=${python}; eval ${SCRIPT}`;
}

/** What the script printed, by the names of files and commands. */
export class Readings {
  readonly #texts = new Map<string, string>();

  constructor(output: string) {
    const [before, ...parts] = output.split('\0');
    if (before !== '' || parts.length % 2 !== 0 || parts.at(-2) !== 'end')
      throw unknownLine('The script', before || parts.at(-1));
    for (let at = 0; at < parts.length; at += 2) this.#texts.set(parts[at] ?? '', parts[at + 1] ?? '');
  }

  has(name: string): boolean {
    return this.#texts.has(name);
  }

  text(name: string): string | undefined {
    return this.#texts.get(name)?.trim();
  }

  lines(name: string): string[] {
    return (
      this.text(name)
        ?.split('\n')
        .filter((line) => line.trim() !== '') ?? []
    );
  }

  names(): string[] {
    return [...this.#texts.keys()];
  }
}

/** The same reason for several facts that cannot be given. */
export function lacking(names: string, reason: string): Facts {
  return Object.fromEntries(names.split(' ').map((name) => [name, new Error(reason)]));
}
