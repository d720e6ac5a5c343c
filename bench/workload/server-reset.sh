# Undoes the server workload.
dpkg --purge bench-one bench-two bench-three
crontab -r -u op0
for user in op0 op1 op2; do userdel "$user"; done
groupdel staffers
rm -rf /srv/server /home/op?
