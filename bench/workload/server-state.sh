# Prints all that the server workload manages on a host, for comparing one host or tool with another.
dpkg-query -W 'bench-*'
for user in op0 op1 op2; do
  getent passwd "$user" | cut -d: -f1,6,7
  id -Gn "$user"
  stat -c '%n %U %a' "/home/$user/.ssh" "/home/$user/.ssh/authorized_keys"
  # pyinfra starts the file with an empty line.
  grep . "/home/$user/.ssh/authorized_keys"
done
# Each tool names a job in a comment of its own.
crontab -l -u op0 | grep '^[^#]'
git -C /srv/server/code rev-parse 'HEAD^{tree}'
sha256sum /srv/server/conf/*
