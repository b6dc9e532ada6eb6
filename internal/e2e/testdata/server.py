"""`gosos notebook` with a real notebook server. GOSOS names a copy of the program, which is deleted."""

import json
import os
import re
import subprocess
import unittest
import urllib.request

from harness import PATIENCE, kernel


class Server(unittest.TestCase):
    def test_notebook_command(self):
        argv = [os.environ["GOSOS"], "notebook", "my class", "--", "--no-browser", "--ip=127.0.0.1"]
        with subprocess.Popen(argv, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as server:
            try:
                found = (re.search(r"(http://127\.0\.0\.1:\d+)/\S*token=(\w+)", line) for line in server.stderr)
                url, token = next(filter(None, found)).groups()
                opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

                def get(path):
                    with opener.open(f"{url}{path}?token={token}", timeout=PATIENCE) as response:
                        return response.read()

                spec = json.loads(get("/api/kernelspecs"))["kernelspecs"]["gosos"]
                self.assertTrue(get(spec["resources"]["logo-64x64"]).startswith(b"\x89PNG"))
                files = json.loads(get("/api/contents"))["content"]
                self.assertIn("notebook", [f["type"] for f in files])
            finally:
                server.terminate()
        os.remove(os.environ["GOSOS"])
        with kernel() as k:
            self.assertEqual(k.value('x := polyvar("x"); issos(x^2 - 2*x + 1).OK'), "true")
