"""Loaded by the tests and by each process that they start, so that none can reach Zuora."""

import sys


def _refuse_zuora(event, arguments):
    if event == "socket.getaddrinfo" and "zuora." in str(arguments[0]):
        raise RuntimeError(f"A test tried to reach {arguments[0]}.")


sys.addaudithook(_refuse_zuora)
