import time


def tick_until(workspace, condition):
    """Stands in for the server's heartbeat. A first run may have kernels to compile."""
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
        workspace.ticker.tick()


def settle(workspace):
    tick_until(workspace, lambda: not workspace.ticker.busy)
