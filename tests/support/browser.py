"""Chromium settings and viewport widths for tests and benchmarks."""

BROWSER_EXECUTABLES = ("chromium", "chromium-browser", "google-chrome", "chrome")
# Disable the network requests that Chromium makes at start-up.
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

DESKTOP_WIDTH, PHONE_WIDTH, NARROW_PHONE_WIDTH = 1280, 390, 360  # CSS pixels
