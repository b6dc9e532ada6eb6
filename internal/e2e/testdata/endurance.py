"""Many starts, many cells and much output. `go run ./bench kernel` does more, and times it."""

import unittest

from harness import kernel


class Endurance(unittest.TestCase):
    def test_starts_lose_no_message(self):
        for n in range(10):
            with kernel() as k:
                reply, published = k.run(f"fmt.Println({n}); {n}")
                self.assertEqual(reply["status"], "ok")
                kinds = [kind for kind, _ in published]
                self.assertEqual(kinds, ["status", "execute_input", "stream", "execute_result", "status"])

    def test_many_cells(self):
        with kernel() as k:
            k.run("total := 0")
            for n in range(1, 501):
                k.client.execute(f"v{n} := {n}; total += v{n}")
                self.assertEqual(k.reply()["execution_count"], n + 1)
            self.assertEqual(k.value("total"), str(500 * 501 // 2))

    def test_100000_lines(self):
        with kernel() as k:
            _, published = k.run("for i := range 100000 { fmt.Println(i) }")
            printed = "".join(content["text"] for kind, content in published if kind == "stream")
            self.assertTrue(printed == "".join(f"{i}\n" for i in range(100_000)))
