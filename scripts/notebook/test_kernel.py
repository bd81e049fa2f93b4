"""Tests the kernel with Jupyter's own client, on loopback. BEZOUT names a binary with the feature `jupyter`."""

import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from queue import Empty
from typing import Any

import jupyter_kernel_test
import nbclient
import nbformat
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session

ROOT = Path(__file__).resolve().parents[2]
BEZOUT = os.environ.get("BEZOUT", str(ROOT / "target/debug/bezout"))
Message = dict[str, Any]


def setUpModule() -> None:
    home = unittest.enterModuleContext(tempfile.TemporaryDirectory())
    os.environ["JUPYTER_DATA_DIR"] = home
    subprocess.run([BEZOUT, "--install-kernel"], check=True, capture_output=True)


class Protocol(jupyter_kernel_test.KernelTests):  # type: ignore[misc]
    kernel_name = "bezout"
    language_name = "bezout"
    file_extension = ".cas"
    code_hello_world = 'print("hello, world")'
    code_stderr = "sum(x^k, k, 0, inf)"
    code_generate_error = "1/0"
    code_inspect_sample = "resultant"
    completion_samples = [
        {"text": "resul", "matches": ["resultant"]},
        {"text": "é + discri", "matches": ["discriminant"]},
    ]
    complete_code_samples = ["1", "f(x) := {\n x\n}", ":vars"]
    incomplete_code_samples = ["gcd(12,", "for k in 1..3 {"]
    invalid_code_samples = ["1 +* 2"]
    code_execute_result = [
        {"code": "factor(x^2 - 1)", "result": "(x - 1)*(x + 1)"},
        {"code": "1/2", "mime": "text/latex", "result": r"$\displaystyle \frac{1}{2}$"},
    ]
    code_display_data = [
        {"code": "plot(sin(x), x = 0..6)", "mime": "image/svg+xml"},
        {"code": "steps xgcd(240, 46)", "mime": "text/latex"},
    ]


class Behaviour(unittest.TestCase):
    def setUp(self) -> None:
        self.manager, self.client = start_new_kernel(kernel_name="bezout")
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def run_cell(self, code: str) -> list[Message]:
        """The content of each output."""
        messages: list[Message] = []
        self.client.execute_interactive(code, output_hook=messages.append, timeout=60)
        return [sent["content"] for sent in messages if sent["msg_type"] not in ("status", "execute_input")]

    def plain(self, code: str) -> str:
        return str(self.run_cell(code)[-1]["data"]["text/plain"])

    def test_an_interrupt_stops_the_cell_and_keeps_the_variables(self) -> None:
        self.run_cell("kept := 42")
        for interrupt in (self.manager.interrupt_kernel, lambda: self.manager.signal_kernel(2)):
            self.client.execute('print("begun"); while true { }; kept := 0')
            self.client.execute("kept := 1")
            while self.client.get_iopub_msg(timeout=60)["msg_type"] != "stream":
                pass
            interrupt()
            replies = [self.client.get_shell_msg(timeout=60)["content"] for _ in range(2)]
            self.assertEqual([replies[0]["ename"], replies[1]["status"]], ["interrupted", "aborted"])
            self.assertIn("execution_count", replies[1])
            self.assertEqual(self.plain("kept"), "42")

    def broadcasts(self, request: Message) -> list[Message]:
        """What the request makes the kernel broadcast, until it is idle."""
        found: list[Message] = []
        while not found or found[-1]["content"].get("execution_state") != "idle":
            message = self.client.get_iopub_msg(timeout=60)
            if message["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                found.append(message)
        return found

    def test_a_silent_request_broadcasts_no_error(self) -> None:
        request = self.client.session.msg("execute_request", {"code": "1/0", "silent": True})
        self.client.shell_channel.send(request)
        self.assertEqual([message["msg_type"] for message in self.broadcasts(request)], ["status", "status"])
        self.assertEqual(self.client.get_shell_msg(timeout=60)["content"]["ename"], "math")

    def test_the_expressions_of_the_client_are_answered(self) -> None:
        asked = {"good": "a + 1", "bad": "1/0"}
        reply = self.client.execute_interactive("a := 2; 7", user_expressions=asked, timeout=60)["content"]
        self.assertEqual(reply["user_expressions"]["good"]["data"]["text/plain"], "3")
        self.assertEqual([reply["status"], reply["user_expressions"]["bad"]["status"]], ["ok", "error"])
        self.assertEqual(self.plain("ans"), "7")

    def test_a_control_request_is_between_busy_and_idle(self) -> None:
        request = self.client.session.msg("kernel_info_request", {})
        self.client.control_channel.send(request)
        states = [message["content"]["execution_state"] for message in self.broadcasts(request)]
        self.assertEqual(states, ["busy", "idle"])

    def test_an_unknown_comm_is_closed(self) -> None:
        request = self.client.session.msg("comm_open", {"comm_id": "c1", "target_name": "widget", "data": {}})
        self.client.shell_channel.send(request)
        closed = [message["content"] for message in self.broadcasts(request) if message["msg_type"] == "comm_close"]
        self.assertEqual(closed, [{"comm_id": "c1", "data": {}}])

    def test_an_error_keeps_its_caret_and_hint(self) -> None:
        traceback = "\n".join(self.run_cell("1 + 2^2^40")[0]["traceback"])
        self.assertRegex(traceback, r"(?s)1 \+ 2\^2\^40\n.*\^.*hint: --limit")

    def test_a_forged_or_replayed_message_is_dropped(self) -> None:
        socket = self.client.shell_channel.socket
        Session(key=b"another key").send(socket, "execute_request", {"code": "a := 1"})
        socket.send_multipart([b"no", b"message"])
        self.run_cell("count := 0")
        frames = self.client.session.serialize(self.client.session.msg("execute_request", {"code": "count += 1"}))
        for _ in range(2):
            socket.send_multipart(frames)
        self.client.get_shell_msg(timeout=60)
        self.assertRaises(Empty, self.client.get_shell_msg, timeout=0.3)
        self.assertEqual(self.plain("[a, count]"), "[a, 1]")

    def test_what_is_huge_is_abridged(self) -> None:
        data = self.run_cell("3^100000")[0]["data"]
        self.assertEqual(list(data), ["text/plain"])
        self.assertRegex(data["text/plain"], "abridged: 47713 digits")
        text = "".join(own["text"] for own in self.run_cell("for k in 1..20000 { print(k) }"))
        self.assertEqual(text.split(), [str(k) for k in range(1, 20001)])

    def test_text_stays_text(self) -> None:
        latex = self.run_cell(r'''["$$ } <b>", "\\href{a}{b}"]''')[0]["data"]["text/latex"]
        self.assertIn(r"\$\$ \} $<$b$>$", latex)
        self.assertNotIn("\\href", latex)
        self.assertEqual(list(self.run_cell('"<b>$x$"')[0]["data"]), ["text/plain"])

    def test_the_heart_beats_while_a_cell_runs(self) -> None:
        self.client.execute("while true { }")
        time.sleep(1.5)
        self.assertTrue(self.client.hb_channel.is_beating())


class Example(unittest.TestCase):
    def test_the_notebook_runs_and_gives_the_results_that_it_holds(self) -> None:
        def results(notebook: Message) -> list[str]:
            outputs = [own for cell in notebook["cells"] for own in cell.get("outputs", [])]
            return ["".join(own["data"]["text/plain"]) for own in outputs if own["output_type"] == "execute_result"]

        path = ROOT / "scripts/examples/first_class.ipynb"
        executed = nbclient.NotebookClient(nbformat.read(path, as_version=4), timeout=120).execute()
        if os.environ.get("UPDATE_TRANSCRIPTS"):
            for cell in executed["cells"]:
                cell["metadata"] = {}
            nbformat.write(executed, path)
        self.assertGreater(len(results(executed)), 5)
        self.assertEqual(results(executed), results(json.loads(path.read_text(encoding="utf-8"))))


if __name__ == "__main__":
    unittest.main()
