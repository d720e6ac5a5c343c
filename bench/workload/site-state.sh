# Prints all that the site workload manages on a host, for comparing one host or tool with another.
getent passwd app | cut -d: -f1,6,7
id -gn app
stat -c '%n %U:%G' /home/app
# The workload gives the block files no mode, and pyinfra's default differs from the other tools'.
find /srv/app -mindepth 1 -path '*/d3/b*' -printf '%p %y %u:%g\n' -o -printf '%p %y %m %u:%g %l\n' | LC_ALL=C sort
find /srv/app -type f -exec sha256sum {} + | LC_ALL=C sort -k2
