"""A real nginx with the shipped configuration, of which only addresses and folders are changed."""

import shutil
from contextlib import contextmanager

from tests.browser import driver


@contextmanager
def nginx_in_front_of(app, require, folder, resolver="127.0.0.1", port=None):
    """Yields the address and the process. An `app` given by IP address needs no resolver."""
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    require(nginx, "nginx")
    port = port or driver.free_port()
    site = (driver.ROOT / "deploy" / "nginx.conf").read_text()
    changes = {
        "listen 8080": f"listen 127.0.0.1:{port}",
        "peakplan:8501": app,
        "127.0.0.11": resolver,
        "/var/log/nginx": str(folder),
    }
    for shipped, here in changes.items():
        site = site.replace(shipped, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} "
        f"http {{ access_log off; {temporary} {site} }}"
    )
    url = f"http://127.0.0.1:{port}/peakplan"
    command = [nginx, "-e", folder / "error.log", "-c", folder / "nginx.conf"]
    with driver.running(command, f"{url}/_stcore/health") as process:
        yield url, process
