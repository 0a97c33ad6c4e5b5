"""Clients of a virtual kit's page, without a browser."""

import http.client
import json
import socket
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit


class Client:
    def __init__(self, url):
        parts = urlsplit(url)
        self.address, self.token = (parts.hostname, parts.port), parts.fragment
        self.origin = f"http://{parts.netloc}"

    def request(self, method, path, body=None, **headers):
        """The response, with its whole `body`."""
        connection = http.client.HTTPConnection(*self.address, timeout=60)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def get(self, path):
        reply = json.loads(self.request("GET", path).body)
        return reply.get("result", reply)

    def post(self, command, /, **arguments):
        body = json.dumps(arguments, ensure_ascii=False).encode()
        return json.loads(self.request("POST", f"/api/{command}", body, Authorization=f"Bearer {self.token}").body)

    def connect(self, sent=b""):
        connection = socket.create_connection(self.address, timeout=60)
        connection.sendall(sent)
        return connection

    def raw(self, sent):
        """The status line's code, or None if the kit hangs up."""
        with suppress(ConnectionError), self.connect(sent) as connection:
            return int(connection.recv(12)[9:] or 0) or None
        return None


@dataclass
class Served:
    polls: list = field(default_factory=list)  # each one's seconds
    downloads: list = field(default_factory=list)  # each one's content
    stalls: int = 0
    failures: list = field(default_factory=list)


@contextmanager
def crowd(client, log_name, pause_s, downloaders=1):
    """Three clients that poll, one that stalls in mid-request, and some that download a log over and over."""
    served, over = Served(), threading.Event()

    def poll():
        began = time.monotonic()
        assert client.get("/api/status")["logging"]
        served.polls.append(time.monotonic() - began)
        if len(served.polls) % 7 == 0:
            assert client.get("/api/trends")["means"]
        time.sleep(pause_s)

    def stall():
        with client.connect(b"GET /api/status HTTP/1.1\r\nHo") as connection:
            served.stalls += 1
            connection.settimeout(0.1)
            while not over.is_set():
                with suppress(TimeoutError):
                    if not connection.recv(1):
                        return

    def download():
        served.downloads.append(client.request("GET", f"/logs/{log_name}").body)

    def repeat(job):
        while not over.is_set():
            try:
                job()
            except Exception as error:
                served.failures.append(error)

    jobs = [poll, poll, poll, stall] + [download] * downloaders
    threads = [threading.Thread(target=repeat, args=(job,)) for job in jobs]
    for thread in threads:
        thread.start()
    try:
        yield served
    finally:
        over.set()
        for thread in threads:
            thread.join()
