"""The link to a kit over its serial console."""

from kilnkit.link.client import Kit, KitRefused, LinkLost, NoAnswer, NoFirmware, plain_text

__all__ = ["Kit", "KitRefused", "LinkLost", "NoAnswer", "NoFirmware", "plain_text"]
