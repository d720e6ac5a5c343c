# As on Fedora, `dnf` is dnf 5.
[ -e /usr/bin/dnf ] || ln -s dnf5 /usr/bin/dnf

# A host boots in a second or two only if each test starts just the servers that it needs.
systemctl disable containerd.service docker.service docker.socket mysql.service postgresql.service
