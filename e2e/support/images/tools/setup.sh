# A host boots in a second or two only if each test starts just the servers that it needs.
systemctl disable containerd.service docker.service docker.socket mariadb.service postgresql.service
