from pyinfra.operations import apt, crontab, files, git, server

KEY = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8g bench"

apt.packages(packages=["bench-one", "bench-two"])
apt.packages(packages=["bench-three"])
server.group(group="staffers")
for user in ["op0", "op1", "op2"]:
    server.user(user=user, groups=["staffers"], shell="/bin/sh", home=f"/home/{user}")
    server.user_authorized_keys(user=user, public_keys=[KEY], authorized_key_directory=f"/home/{user}/.ssh")
for i in range(2):
    crontab.crontab(command=f"/usr/bin/bench-job {i}", cron_name=f"job {i}", user="op0", minute=str(i))
git.repo(src="/srv/origin.git", dest="/srv/server/code", branch="main")
files.directory(path="/srv/server/conf", mode="755")
for i in range(3):
    files.template(src="templates/app.conf.j2", dest=f"/srv/server/conf/s{i}.conf", mode="644", index=i)
