"""Serves a folder for the browser tests, on a connection that can be made to break.

After a request for /cut/NAME, the next download of that file stops halfway. /asked lists the files
that were asked for since the last such request, which not every browser tells of its workers.
"""

import functools
import sys
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

to_cut: set[str] = set()
asked: list[str] = []


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self) -> None:
        name = self.path.rpartition("/")[2]
        if self.path.startswith("/cut/"):
            to_cut.add(name)
            self._send(b"")
        elif self.path == "/asked":
            self._send(" ".join(asked).encode())
            asked.clear()
        elif name in to_cut:
            to_cut.remove(name)
            whole = Path(self.translate_path(self.path)).read_bytes()
            self._send(whole, len(whole) // 2)
        else:
            asked.append(name)
            super().do_GET()

    def end_headers(self) -> None:
        # A file that the browser has kept could not be cut off.
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def _send(self, body: bytes, most: int | None = None) -> None:
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(self.path))
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:most])


if __name__ == "__main__":
    handler = functools.partial(Handler, directory=sys.argv[2])
    ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), handler).serve_forever()
