"""End the process on time, even while a call that holds the GIL hangs.

Fast DDS 2.14 can spin for ever when it deletes a participant just as a peer leaves, and rclpy holds the GIL
meanwhile. No Python thread or signal handler runs then, so a POSIX timer calls C's `_exit` itself.
"""

import ctypes
import os
import sys
import threading
import time

_SIGEV_THREAD = 2


class _Event(ctypes.Structure):
    """Linux's `struct sigevent`: on expiry, call `function(value)` in a new thread."""

    _fields_ = (
        ("value", ctypes.c_long),
        ("signal", ctypes.c_int),
        ("notify", ctypes.c_int),
        ("function", ctypes.c_void_p),
        ("unused", ctypes.c_char * 64),
    )


def exit_within(seconds: int, status: int) -> None:
    """If the process still lives after `seconds`, end it with `status`. This cannot be called off."""
    if sys.platform != "linux" or not _start_posix_timer(seconds, status):
        timer = threading.Timer(seconds, os._exit, [status])
        timer.daemon = True
        timer.start()


def _start_posix_timer(seconds: int, status: int) -> bool:
    c_library, timer = ctypes.CDLL("librt.so.1"), ctypes.c_void_p()
    event = _Event(value=status, notify=_SIGEV_THREAD, function=ctypes.cast(c_library._exit, ctypes.c_void_p))
    once = (ctypes.c_long * 4)(0, 0, seconds, 0)  # struct itimerspec: no repeat, then the delay
    return bool(
        c_library.timer_create(time.CLOCK_MONOTONIC, ctypes.byref(event), ctypes.byref(timer)) == 0
        and c_library.timer_settime(timer, 0, once, None) == 0
    )
