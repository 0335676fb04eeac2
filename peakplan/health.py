"""The container's health check: exits with 0 if the dashboard answers."""

import os
from http.client import HTTPConnection

if __name__ == "__main__":
    base = os.environ.get("PEAKPLAN_BASE_PATH", "").strip("/")
    connection = HTTPConnection("127.0.0.1", 8501, timeout=4)
    connection.request("GET", f"/{base}/_stcore/health".replace("//", "/"))
    raise SystemExit(connection.getresponse().status != 200)
