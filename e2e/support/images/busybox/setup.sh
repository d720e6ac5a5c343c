# Writes a root file system to stdout: BusyBox, and Dropbear with its libraries so that SSH reaches it.
set -eu
mkdir /image
cd /image
mkdir -p bin etc/dropbear home/deploy root srv tmp var/log
chmod 1777 tmp
chown 1000:1000 home/deploy

cp /bin/busybox /usr/sbin/dropbear /usr/bin/dropbearkey bin/
for applet in $(busybox --list); do [ -e "bin/$applet" ] || ln -s busybox "bin/$applet"; done
ldd bin/dropbear bin/dropbearkey | grep -oE '\s/\S+' | sort -u | xargs cp --parents -t .

printf 'root:*:0:0:root:/root:/bin/sh\ndeploy:*:1000:1000::/home/deploy:/bin/sh\n' >etc/passwd
printf 'root:x:0:\ndeploy:x:1000:\n' >etc/group
install /recipes/busybox/boot.sh boot.sh
tar -c .
