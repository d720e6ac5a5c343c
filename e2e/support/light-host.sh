# The first process of a light host. Arguments: its name, its SSH port, an empty folder and the client's public key.
# Prints the host key once sshd listens. When stdin closes it ends, and takes the whole host with it.
set -eu
name=$1 port=$2 dir=$3 authorized=$4

mount -t tmpfs tmpfs "$dir"
cd "$dir"
mkdir upper work root
mount -t overlay overlay -o lowerdir=/,upperdir=upper,workdir=work root
mount -t proc proc root/proc
mount --rbind /dev root/dev
for path in home root run srv; do mount -t tmpfs -o mode=755 tmpfs "root/$path"; done
mount -t tmpfs tmpfs root/tmp
hostname "$name"

chroot root sh -eus "$name" "$port" "$authorized" >&2 <<'HOST'
printf '127.0.0.1 localhost %s\n' "$1" >/etc/hosts
useradd --no-log-init --user-group --shell /bin/bash --password '*' deploy
install -d -o deploy -g deploy /home/deploy
echo 'deploy ALL=(ALL:ALL) NOPASSWD: ALL' >/etc/sudoers.d/deploy
mkdir /run/sshd
echo "$3" >/run/authorized_keys
ssh-keygen -q -t ed25519 -N '' -f /run/host_key
cat >/run/sshd_config <<CONFIG
ListenAddress 127.0.0.1:$2
HostKey /run/host_key
AuthorizedKeysFile /run/authorized_keys
AllowUsers deploy
AuthenticationMethods publickey
UsePAM yes
MaxStartups 1000
Subsystem sftp /usr/lib/openssh/sftp-server
CONFIG
/usr/sbin/sshd -f /run/sshd_config -E /run/sshd.log
until [ -s /run/sshd.pid ]; do
  ! grep 'Cannot bind' /run/sshd.log || exit 1
  sleep 0.02
done
HOST

cut -d' ' -f1,2 root/run/host_key.pub
# While it waits for a child, the shell also reaps the host's orphans.
cat >/dev/null
exit
