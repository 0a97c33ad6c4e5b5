"""One module per chip. A driver is handed its bus and knows no board. It raises `Fault` or `OSError`."""


class Fault(Exception):
    """The chip gave no value that can be trusted. The argument is the cause, as the log's flags name it."""
