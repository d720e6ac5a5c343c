# The `debian` recipe, with uutils and sudo-rs ahead of GNU's tools and sudo, which stay in /usr/bin.
cd ../debian
grep -v '^#' packages.txt | xargs eatmydata apt-get install -y
sh -eu setup.sh
systemctl mask man-db.timer

# /usr/local/bin comes before /usr/bin in the PATH of sshd, su, Docker and systemd.
for tool in $(dpkg -L coreutils | sed -En 's#^/usr/s?bin/##p'); do
  [ ! -e "/usr/lib/cargo/bin/coreutils/$tool" ] || ln -s /usr/bin/coreutils "/usr/local/bin/$tool"
done
echo 'Defaults secure_path="/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"' >/etc/sudoers.d/path
chmod 440 /etc/sudoers.d/path
chmod u+s /usr/lib/cargo/bin/sudo
ln -s /usr/lib/cargo/bin/sudo /usr/lib/cargo/bin/visudo /usr/local/bin/

# Booting is not under test, so it keeps to GNU's tools.
sed -i '/^set -eu$/a PATH=/usr/sbin:/usr/bin' /boot.sh
