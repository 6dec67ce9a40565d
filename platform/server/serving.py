"""Running the site on waitress, with its worker beside it, and fitting waitress to the site."""

import io
import logging
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NoReturn

from waitress import create_server
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer
from waitress.task import ErrorTask, ThreadedTaskDispatcher

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.storage import is_disk_full
from ecomarpol.platform.problems import MEDIA_TYPE, Problem
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.server.process import share_one_heap, starting_up
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.errors import DiskFull, too_large_detail

MAX_CONNECTIONS = 400  # a browser keeps six open
_UNSENT_BYTES = 8 * 2**20
_SWITCH_INTERVAL_S = 0.0005
_RESTART_PAUSE_S = 2
# Python runs one thread at a time, so more threads that compute would only slow the map.
THREADS = {"map": 6, "queries": 2, "estimates": 3, "files": 3}
_LARGE_BODY_BYTES = 10**6
_DOWNLOAD = re.compile(r"/(legs|report|export)\.(?!page$)\w+$")
_FILE_FORMAT = re.compile(r"(^|&)format=(?!(json|page)?(&|$))", re.IGNORECASE)
_COMPUTED = re.compile(r"/report\.page$|/slower$|/risk/regions$|/admin/imports/")


def serve(settings: Settings, on_ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `on_ready` gets the site's address once it listens."""
    host, port = settings.host, settings.port
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a map's tiles come in bursts
    with starting_up(settings):
        app = create_app(settings)
    share_one_heap()
    listeners: dict[int, Any] = {}
    try:
        server = create_server(
            app,
            host=host,
            port=port,
            map=listeners,
            _dispatcher=Lanes(),
            connection_limit=MAX_CONNECTIONS,
            asyncore_use_poll=True,
            clear_untrusted_proxy_headers=False,  # web/addresses.py decides whom to believe
            max_request_body_size=settings.max_upload_bytes,
            recv_bytes=1 << 18,
            # Answers wait in memory, so that they can be read while the disk is full.
            outbuf_high_watermark=_UNSENT_BYTES,
            outbuf_overflow=sys.maxsize,
        )
    except (OSError, ValueError) as error:
        message = _(
            "Cannot listen on {host}, port {port}: {reason}. Try another --host or --port.",
            host=host,
            port=port,
            reason=error,
        )
        raise InvalidInput(message) from None
    for listener in listeners.values():  # a host name can have several addresses
        if isinstance(listener, BaseWSGIServer):
            listener.channel_class = channel_class(settings)
    # After each system call, a short request waits this long for every thread that computes.
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    threading.Thread(target=_keep_worker_running, args=[settings.data_dir], daemon=True).start()
    signal.signal(signal.SIGTERM, lambda *_caught: sys.exit(0))
    shown_host = f"[{host}]" if ":" in host else host
    on_ready(f"http://{shown_host}:{getattr(server, 'effective_port', port)}")
    server.run()


def _keep_worker_running(data_dir: Path) -> None:
    # -P keeps the working folder off the path, where a folder could pass for a package.
    command = [sys.executable, "-P", "-m", "ecomarpol.platform.server.worker", str(data_dir)]
    while True:
        # Its own group spares it Ctrl+C. In its own session, Linux would ignore its niceness.
        with subprocess.Popen(command, stdin=subprocess.PIPE, process_group=0) as worker:
            status = worker.wait()
        time.sleep(_RESTART_PAUSE_S)
        logging.warning("The worker ended with status %s; starting another.", status)


def lane_of(method: str, path: str, query: str, body_bytes: int) -> str:
    is_computed = method in ("POST", "PUT") or _COMPUTED.search(path)
    if body_bytes > _LARGE_BODY_BYTES or _DOWNLOAD.search(path):
        return "files"
    if is_computed and _FILE_FORMAT.search(query):
        return "files"
    if is_computed:
        return "estimates"
    return "queries" if "/ogc/" in path else "map"


class Lanes:
    """Threads of their own for each kind of request, so that slow ones cannot hold up the map.

    It takes the place of waitress's one pool. A request that waits in its lane takes no thread.
    """

    def __init__(self) -> None:
        self._pools = {name: ThreadedTaskDispatcher() for name in THREADS}
        for name, pool in self._pools.items():
            pool.set_thread_count(THREADS[name])

    def add_task(self, channel: Any) -> None:
        request, lane = channel.requests[0], "map"
        if not request.error:
            body_bytes = request.body_bytes_received
            lane = lane_of(request.command, request.path, request.query, body_bytes)
        self._pools[lane].add_task(channel)

    def shutdown(self) -> None:
        for pool in self._pools.values():
            pool.shutdown()


class _LostBody(io.RawIOBase):
    def readinto(self, buffer: Any) -> NoReturn:
        raise DiskFull


class _Spool(OverflowableBuffer):  # type: ignore[misc]
    """Once the disk is full it drops the body, since a client reads no answer until all is sent."""

    _is_lost, _sent_bytes = False, 0

    def __len__(self) -> int:
        return self._sent_bytes

    def append(self, data: bytes) -> None:
        self._sent_bytes += len(data)
        if self._is_lost:
            return
        try:
            super().append(data)
        except OSError as error:
            if not is_disk_full(error):
                raise
            self._is_lost = True
            self.close()

    def getfile(self) -> IO[bytes] | io.RawIOBase:
        return _LostBody() if self._is_lost else super().getfile()

    def close(self) -> None:
        with suppress(OSError):  # closing tries the failed write again
            super().close()


class _Parser(HTTPRequestParser):  # type: ignore[misc]
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.adj.inbuf_overflow)


class _PatientChannel(HTTPChannel):  # type: ignore[misc]
    """While a request's thread sends, waitress's loop would spin on the socket and starve it."""

    _is_sending = False

    def writable(self) -> bool:
        return not self._is_sending and bool(super().writable())

    def _flush_some(self, do_close: bool = True) -> bool:
        self._is_sending = True
        try:
            return super()._flush_some(do_close)
        finally:
            self._is_sending = False  # the thread then wakes the loop if anything is left


def channel_class(settings: Settings) -> type:
    class ProblemTask(ErrorTask):  # type: ignore[misc]
        def execute(self) -> None:
            error = self.request.error
            detail = too_large_detail(settings) if error.code == 413 else error.reason
            problem = Problem(title=error.reason, status=error.code, detail=detail)
            body = problem.model_dump_json(exclude_none=True).encode()
            self.status = f"{error.code} {error.reason}"
            self.response_headers.append(("Content-Type", MEDIA_TYPE))
            self.set_close_on_finish()
            self.content_length = len(body)
            self.write(body)

    class Channel(_PatientChannel):
        error_task_class, parser_class = ProblemTask, _Parser

    return Channel
