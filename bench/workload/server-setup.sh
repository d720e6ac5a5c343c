# Gives a host the package repository and the git repository that the server workload needs.
mkdir -p /srv/debs && cd /srv/debs
for name in one two three; do
  mkdir -p "$name/DEBIAN" "$name/usr/share/bench"
  echo "$name" >"$name/usr/share/bench/$name"
  printf 'Package: bench-%s\nVersion: 1\nArchitecture: all\nMaintainer: Benchmark\nDescription: A file\n' "$name" >"$name/DEBIAN/control"
  dpkg-deb --build "$name" "$name.deb" >/dev/null
  cat "$name/DEBIAN/control"
  printf 'Filename: ./%s.deb\nSize: %s\nSHA256: %s\n\n' "$name" "$(wc -c <"$name.deb")" "$(sha256sum <"$name.deb" | cut -c-64)"
done >Packages
rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/*
echo 'deb [trusted=yes] file:/srv/debs ./' >/etc/apt/sources.list
apt-get -qq update

git init -q -b main /srv/origin.git && cd /srv/origin.git
for number in $(seq 50); do echo "$number" >"file$number"; done
git add . && git -c user.name=Benchmark -c user.email=benchmark@example.com commit -qm 'Add the files'
