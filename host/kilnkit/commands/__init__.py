"""One module or package per command; each exposes a click command named `command`."""
