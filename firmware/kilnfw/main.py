"""Installed on the board as /main.py."""

from kilnfw.app import main

main()
