#!/bin/sh
# Boots a test host: `/boot.sh systemd` or `/boot.sh sshd`. Both root and deploy accept $AUTHORIZED_KEY.
set -eu

# A restarted container keeps its keys, as a rebooted host does.
if [ ! -f /etc/ssh/ssh_host_ed25519_key ]; then
  ssh-keygen -q -t ed25519 -N '' -f /etc/ssh/ssh_host_ed25519_key
  for account in root:/root deploy:/home/deploy; do
    install -d -m 700 -o "${account%:*}" -g "${account%:*}" "${account#*:}/.ssh"
    echo "$AUTHORIZED_KEY" | install -m 600 -o "${account%:*}" -g "${account%:*}" /dev/stdin "${account#*:}/.ssh/authorized_keys"
  done
fi

if [ "$1" = systemd ]; then
  umount -R /sys/fs/cgroup
  mount -t cgroup2 none /sys/fs/cgroup
  exec /lib/systemd/systemd
fi
mkdir -p /run/sshd
/usr/sbin/sshd -E /var/log/sshd.log
exec sleep infinity
