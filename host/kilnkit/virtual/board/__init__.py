"""What runs inside MicroPython, around the unmodified firmware. It also runs on CPython."""
