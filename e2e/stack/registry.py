"""A registry on loopback that knows one account, whose password is in /run/registry-password.

It serves demo:latest, an empty image whose label is the content of /run/registry-version.
"""
import base64
import gzip
import hashlib
import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

MANIFEST = "application/vnd.docker.distribution.manifest.v2+json"
TAR = bytes(1024)
LAYER = gzip.compress(TAR, mtime=0)


def digest(data):
    return "sha256:" + hashlib.sha256(data).hexdigest()


def describe(kind, data):
    return {"mediaType": "application/vnd.docker." + kind, "size": len(data), "digest": digest(data)}


def contents():
    config = json.dumps({
        "os": "linux",
        "config": {"Cmd": ["none"], "Labels": {"version": Path("/run/registry-version").read_text()}},
        "rootfs": {"type": "layers", "diff_ids": [digest(TAR)]},
    }).encode()
    manifest = json.dumps({
        "schemaVersion": 2,
        "mediaType": MANIFEST,
        "config": describe("container.image.v1+json", config),
        "layers": [describe("image.rootfs.diff.tar.gzip", LAYER)],
    }).encode()
    return {
        "/v2/": b"{}",
        "/v2/demo/manifests/latest": manifest,
        "/v2/demo/manifests/" + digest(manifest): manifest,
        "/v2/demo/blobs/" + digest(config): config,
        "/v2/demo/blobs/" + digest(LAYER): LAYER,
    }


class Registry(BaseHTTPRequestHandler):
    def do_GET(self):
        login = base64.b64encode(b"ci:" + Path("/run/registry-password").read_bytes()).decode()
        body = contents().get(self.path)
        status = 401 if self.headers["Authorization"] != "Basic " + login else 200 if body else 404
        body = body if status == 200 else b"{}"
        self.send_response(status)
        self.send_header("WWW-Authenticate", 'Basic realm="test"')
        self.send_header("Content-Type", MANIFEST if status == 200 else "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Docker-Content-Digest", digest(body))
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    do_HEAD = do_GET


ThreadingHTTPServer(("127.0.0.1", 5000), Registry).serve_forever()
