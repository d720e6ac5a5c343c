# Turns the container it runs in into the image named by $1: installs packages.txt, then runs setup.sh.
set -eu
cd "/recipes/$1"
export DEBIAN_FRONTEND=noninteractive

# The finished hosts know only the file repository; Debian's sources wait here for the next layer's build.
mkdir -p /etc/apt/upstream.d
for file in /etc/apt/sources.list /etc/apt/sources.list.d/debian.sources; do
  [ ! -f "$file" ] || mv "$file" /etc/apt/upstream.d/
done
cat >/recipes/apt.conf <<'CONF'
Dir::Etc::SourceParts "/etc/apt/upstream.d";
APT::Install-Recommends "false";
Acquire::Languages "none";
Acquire::Retries "3";
CONF
export APT_CONFIG=/recipes/apt.conf

cat >/etc/dpkg/dpkg.cfg.d/fast <<'CONF'
force-unsafe-io
path-exclude=/usr/share/doc/*
path-exclude=/usr/share/info/*
path-exclude=/usr/share/man/*/*.gz
path-exclude=/usr/share/locale/*/LC_MESSAGES/*
CONF
printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d
chmod +x /usr/sbin/policy-rc.d

apt-get update
apt-get install -y eatmydata
grep -v '^#' packages.txt | xargs eatmydata apt-get install -y
sh -eu setup.sh

unset APT_CONFIG
apt-get clean
apt-get update
cd /
rm -rf /recipes /usr/sbin/policy-rc.d
