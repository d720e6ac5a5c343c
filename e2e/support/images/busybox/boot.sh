#!/bin/sh
# Boots a BusyBox test host. Both root and deploy accept $AUTHORIZED_KEY.
set -eu

key=/etc/dropbear/dropbear_ed25519_host_key
if [ ! -f $key ]; then
  mkdir /etc/ssh /root/.ssh /home/deploy/.ssh
  dropbearkey -t ed25519 -f $key | grep ^ssh- >/etc/ssh/ssh_host_ed25519_key.pub
  echo "$AUTHORIZED_KEY" | tee /root/.ssh/authorized_keys >/home/deploy/.ssh/authorized_keys
  chown -R deploy:deploy /home/deploy
fi
dropbear -r $key -E 2>/var/log/sshd.log
exec sleep infinity
