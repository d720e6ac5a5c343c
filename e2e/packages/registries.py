"""Publishes the package "app" at 1.0.0 and 2.0.0 under /srv, for pip, npm, gem and cargo. Its command prints its version."""

import io, json, pathlib, subprocess, tarfile, zipfile

SERVER = 'http://127.0.0.1:8000'


def write(path, text):
    path = pathlib.Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def wheel(version, name='py_app', more=''):
    info = f'{name}-{version}.dist-info'
    files = {
        f'{name}.py': f'def main(): print("{version}")',
        f'{info}/METADATA': f'Metadata-Version: 2.1\nName: {name.title()}\nVersion: {version}\n{more}',
        f'{info}/WHEEL': 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
        f'{info}/entry_points.txt': f'[console_scripts]\n{name.replace("_", "-")} = {name}:main\n',
        f'{info}/RECORD': '',
    }
    with zipfile.ZipFile(f'/srv/{name}-{version}-py3-none-any.whl', 'w') as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def node(version):
    manifest = {'name': '@team/app', 'version': version, 'bin': {'node-app': 'cli'}}
    with tarfile.open(f'/srv/app-{version}.tgz', 'w:gz') as archive:
        for name, text in {'package.json': json.dumps(manifest), 'cli': f'#!/bin/sh\necho {version}'}.items():
            entry = tarfile.TarInfo(f'package/{name}')
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))
    return {**manifest, 'dist': {'tarball': f'{SERVER}/app-{version}.tgz'}}


def gem(version, name='app', more='s.executables = ["ruby-app"]'):
    write('/srv/ruby/gems/bin/ruby-app', f'puts "{version}"')
    spec = f's.summary = "Test"; s.authors = ["Tests"]; {more}'
    write('/srv/ruby/gems/app.gemspec', f'Gem::Specification.new("{name}", "{version}") {{ |s| {spec} }}')
    subprocess.run(['gem', 'build', '--silent', 'app.gemspec'], cwd='/srv/ruby/gems', check=True)


def crate(version):
    folder = f'/srv/crates/rust-app-{version}'
    write(f'{folder}/Cargo.toml', f'[package]\nname = "rust-app"\nversion = "{version}"\n')
    write(f'{folder}/src/main.rs', f'fn main() {{ println!("{version}"); }}')
    write(f'{folder}/.cargo-checksum.json', '{"files": {}}')


manifests = {}
for version in ['1.0.0', '2.0.0']:
    wheel(version)
    gem(version)
    crate(version)
    manifests[version] = node(version)

wheel('1.0.0', 'py_site', 'Requires-Dist: py-app>=2\n')
gem('1.0.0', 'site', 's.add_dependency "app"')

write('/srv/npm/@team/app', json.dumps({'name': '@team/app', 'dist-tags': {'latest': '2.0.0'}, 'versions': manifests}))
subprocess.run(['gem', 'generate_index', '--silent', '--directory', '/srv/ruby'], check=True)

write('/etc/pip.conf', '[global]\nno-index = true\nfind-links = /srv /usr/share/python-wheels\n')
for home in ['/root', '/home/deploy']:
    write(f'{home}/.npmrc', f'registry={SERVER}/npm/\n')
    write(f'{home}/.gemrc', f':sources:\n- {SERVER}/ruby/\n')
write('/root/.cargo/config.toml', '[source.crates-io]\nreplace-with = "own"\n[source.own]\ndirectory = "/srv/crates"\n')
