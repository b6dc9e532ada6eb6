"""Times a Jupyter kernel through jupyter_client, and prints the samples as JSON.

Usage: kernel.py KERNEL TASK COUNT. The samples are milliseconds. A task fails if
a message is lost or a value is wrong.
"""

import contextlib
import json
import sys
import time

from jupyter_client import KernelManager

PATIENCE = 120  # seconds to wait for any one message

CELLS = {
    "gosos": {
        "declare": "v{0} := {0}; v{0}",
        "print": "for i := range {0} {{ fmt.Println(i) }}",
    },
    "python3": {
        "declare": "v{0} = {0}; v{0}",
        "print": "for i in range({0}): print(i)",
    },
}


@contextlib.contextmanager
def started(name):
    """Give the client of a new kernel, without waiting for it to be ready."""
    manager = KernelManager(kernel_name=name)
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    try:
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def run(client, code, expected):
    """Run a cell up to its idle status and its reply, and give the seconds taken."""
    start = time.perf_counter()
    request, kinds, shown = client.execute(code), [], []
    while kinds[-1:] != ["idle"]:
        message = client.get_iopub_msg(timeout=PATIENCE)
        if message["parent_header"].get("msg_id") == request:
            content = message["content"]
            kinds.append(content.get("execution_state", message["msg_type"]))
            shown.append(content.get("text") or content.get("data", {}).get("text/plain", ""))
    status = client.get_shell_msg(timeout=PATIENCE)["content"]["status"]
    seconds = time.perf_counter() - start
    if status != "ok" or kinds[:2] != ["busy", "execute_input"] or "".join(shown) != expected:
        sys.exit(f"{code} ended with {status} after {kinds[:9]}, and showed {''.join(shown)[:200]!r}")
    return seconds


def launch(name, count):
    for _ in range(count):
        start = time.perf_counter()
        with started(name) as client:
            if name == "gosos":
                run(client, "6*7", "42")
            else:  # ipykernel can lose its first output, so only its reply is awaited
                client.execute("6*7", reply=True, timeout=PATIENCE)
            yield time.perf_counter() - start


def repeat(name, cells):
    with started(name) as client:
        client.wait_for_ready(timeout=PATIENCE)
        run(client, "6*7", "42")
        return [run(client, code, expected) for code, expected in cells]


def trip(name, count):
    return repeat(name, [("6*7", "42")] * count)


def declare(name, count):
    return repeat(name, [(CELLS[name]["declare"].format(n), str(n)) for n in range(count)])


def lines(name, count):
    return repeat(name, [(CELLS[name]["print"].format(count), "".join(f"{i}\n" for i in range(count)))] * 3)


if __name__ == "__main__":
    name, task, count = sys.argv[1:]
    tasks = {"launch": launch, "trip": trip, "declare": declare, "lines": lines}
    json.dump([1000 * seconds for seconds in tasks[task](name, int(count))], sys.stdout)
