useradd --create-home --shell /bin/bash --password '*' deploy
echo 'deploy ALL=(ALL:ALL) NOPASSWD: ALL' >/etc/sudoers.d/deploy
chmod 440 /etc/sudoers.d/deploy

install boot.sh /boot.sh
rm /etc/ssh/ssh_host_*
: >/etc/machine-id

# These units would act on the shared kernel or console, or start work in the middle of a test.
systemctl mask systemd-sysctl.service systemd-modules-load.service systemd-binfmt.service systemd-pstore.service \
  proc-sys-fs-binfmt_misc.automount getty.target console-getty.service \
  apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer e2scrub_all.timer e2scrub_reap.service fstrim.timer

mkdir -p /opt/apt/partial
grep -v '^#' repository.txt | xargs apt-get install -y --download-only -o Dir::Cache::Archives=/opt/apt
cd /opt/apt
rm -r partial lock
apt-ftparchive packages . >Packages
apt-ftparchive release . >/tmp/Release
mv /tmp/Release .
echo 'deb [trusted=yes] file:/opt/apt ./' >/etc/apt/sources.list.d/local.list
