"""Handing a job to the run's fork server. This is all that such a job's own process imports."""

import os
import socket
import sys

ADDRESS_VARIABLE = "MEANLENGTH_FORK_SERVER"
SEPARATOR = b"\0"


def run_on_server(arguments: list[str]) -> bool:
    """False where there is no server. If the job fails, this process exits as it did."""
    address = os.environ.get(ADDRESS_VARIABLE)
    if not address:
        return False
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as connection:
        try:
            connection.connect(address)
        except OSError:
            return False
        socket.send_fds(connection, [SEPARATOR.join(map(os.fsencode, arguments))], [1, 2])
        try:
            status = connection.recv(1)
        except OSError:
            status = b""
    if not status:
        sys.exit("The job was killed, perhaps because there was not enough memory.")
    if status[0]:
        sys.exit(status[0])
    return True
