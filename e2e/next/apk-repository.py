"""Makes two signed repositories of apk 2 packages, /srv/main and /srv/edge, and has apk trust them."""

import gzip, hashlib, io, os, subprocess, tarfile


def run(command, data=None):
    return subprocess.run(command, shell=True, input=data, stdout=subprocess.PIPE, check=True).stdout


def segment(name, data, last=False):
    """A package is gzip streams that together make one tar archive, so only the last one has an end."""
    out = io.BytesIO()
    archive = tarfile.open(fileobj=out, mode='w', format=tarfile.PAX_FORMAT)
    entry = tarfile.TarInfo(name)
    entry.size = len(data)
    if last:
        entry.pax_headers = {'APK-TOOLS.checksum.SHA1': hashlib.sha1(data).hexdigest()}
    archive.addfile(entry, io.BytesIO(data))
    if last:
        archive.close()
    return gzip.compress(out.getvalue())


def signed(data):
    return segment('.SIGN.RSA.tests.rsa.pub', run('openssl dgst -sha1 -sign /root/tests.rsa', data)) + data


def package(folder, name, version, more=''):
    files = segment(f'{name}.txt', version.encode(), last=True)
    fields = f'pkgname = {name}\npkgver = {version}-r0\npkgdesc = Test\narch = {ARCH}\nsize = 10\n{more}\n'
    control = segment('.PKGINFO', f'{fields}datahash = {hashlib.sha256(files).hexdigest()}\n'.encode())
    os.makedirs(folder, exist_ok=True)
    with open(f'{folder}/{name}-{version}-r0.apk', 'wb') as file:
        file.write(signed(control) + files)


ARCH = run('apk --print-arch').decode().strip()
MAIN, EDGE = f'/srv/main/{ARCH}', f'/srv/edge/{ARCH}'
run('mkdir -p /etc/apk/keys; openssl genrsa -out /root/tests.rsa 2048')
run('openssl rsa -in /root/tests.rsa -pubout -out /etc/apk/keys/tests.rsa.pub')

for name in ['lib', 'up', 'pin', 'fresh']:
    package(MAIN, name, '1.0')
for name in ['up', 'pin']:
    package(MAIN, name, '2.0')
package(MAIN, 'app', '1.0', 'depend = lib')
package(MAIN, 'tool', '1.0', 'provides = cmd:thing=1.0-r0')
package(EDGE, 'fresh', '3.0')
package('/srv/loose', 'agent', '1.0', 'depend = lib')

for folder in [MAIN, EDGE]:
    run(f'apk index -q -o /tmp/index.tar.gz {folder}/*.apk')
    with open('/tmp/index.tar.gz', 'rb') as index, open(f'{folder}/APKINDEX.tar.gz', 'wb') as file:
        file.write(signed(index.read()))
run(r"printf '/srv/main\n@edge /srv/edge\n' >/etc/apk/repositories; apk add -q --initdb")
