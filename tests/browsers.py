"""Chromium, and `clausework app` for it to drive."""

import shutil
import subprocess
import sys
from contextlib import contextmanager

QUIET = [
    *("--disable-background-networking", "--disable-component-update"),
    *("--disable-sync", "--disable-quic"),
]


@contextmanager
def chromium():
    """None if it is not installed."""
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    program = next(found, None)
    with sync_playwright() as playwright:
        yield program and playwright.chromium.launch(executable_path=program, args=QUIET)


@contextmanager
def serving(*arguments, port=0):
    """The address, and the process."""
    command = [
        sys.executable,
        "-m",
        "clausework",
        "app",
        *arguments,
        "--port",
        port,
        "--no-browser",
    ]
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, encoding="utf-8"
    ) as server:
        try:
            yield server.stdout.readline().strip(), server
        finally:
            server.terminate()
