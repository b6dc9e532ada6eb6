"""A kernel under jupyter_client, for the tests beside this file."""

import contextlib

from jupyter_client import KernelManager

PATIENCE = 60  # seconds to wait for any one message


class Kernel:
    def __init__(self, manager):
        self.manager = manager
        self.client = manager.client()
        self.client.start_channels()

    def messages(self, request):
        """Yield what is published for a request, up to its idle status."""
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == request:
                yield message["msg_type"], message["content"]
                if message["content"].get("execution_state") == "idle":
                    return

    def reply(self):
        return self.client.get_shell_msg(timeout=PATIENCE)["content"]

    def run(self, code):
        published = list(self.messages(self.client.execute(code)))
        return self.reply(), published

    def value(self, code):
        reply, published = self.run(code)
        assert reply["status"] == "ok", reply
        return dict(published)["execute_result"]["data"]["text/plain"]


@contextlib.contextmanager
def kernel(**options):
    """Start a kernel without waiting for it to be ready."""
    manager = KernelManager(kernel_name="gosos", **options)
    manager.start_kernel()
    started = Kernel(manager)
    try:
        yield started
    finally:
        started.client.stop_channels()
        manager.shutdown_kernel(now=True)
