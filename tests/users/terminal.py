"""Runs a command on a pseudo-terminal, prints all that it showed there, and exits as it did.

Each line of standard input is `AWAITED|KEYS`: the keys are typed once that text has been shown. `\\r`
stands for Enter. With nothing awaited, they are typed after a pause.
"""

import os
import pty
import select
import signal
import sys
import time

PATIENCE_SECONDS = 120
PAUSE_SECONDS = 1


def read(terminal: int, child: int, shown: bytes) -> bytes:
    """What the terminal shows next, or nothing once the command has ended."""
    if not select.select([terminal], [], [], PATIENCE_SECONDS)[0]:
        os.kill(child, signal.SIGKILL)
        sys.exit(f"nothing more came after {shown!r}")
    try:
        return os.read(terminal, 4096)
    except OSError:
        return b""


def main() -> int:
    script = sys.stdin.buffer.read().split(b"\n")
    child, terminal = pty.fork()
    if child == 0:
        os.execvp(sys.argv[1], sys.argv[1:])
    shown = b""
    seen = 0
    for line in filter(None, script):
        awaited, _, keys = line.partition(b"|")
        time.sleep(0 if awaited else PAUSE_SECONDS)
        while awaited not in shown[seen:]:
            if not (more := read(terminal, child, shown)):
                sys.exit(f"{awaited!r} never came, but only {shown!r}")
            shown += more
        seen = shown.index(awaited, seen) + len(awaited)
        os.write(terminal, keys.replace(b"\\r", b"\r"))
    while more := read(terminal, child, shown):
        shown += more
    sys.stdout.buffer.write(shown)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


if __name__ == "__main__":
    sys.exit(main())
