"""A drive's files through the server."""
import random

from harness import ROOT
from server_case import ServerCase

XTRAPULS = ROOT / "dictionaries" / "infranor-xtrapuls" / "xtrapuls.xml"


def content(size, seed=1):
    return random.Random(seed).randbytes(size).hex().upper()


class Files(ServerCase):
    def open(self, *arguments):
        self.serve(XTRAPULS, "--bus", "sim", *arguments)
        client = self.client()
        client.call("add_client", callbacks=True)
        return client

    def names(self, client):
        return {entry["name"]: entry["size"] for entry in client.call("files_list")}

    def progress(self, client, doing):
        while True:
            method, params = client.notice()
            if method == "progress" and params["doing"] == doing:
                return params

    def test_round_trip(self):
        for protocol in ("canopen", "infranor"):
            client = self.open("--protocol", protocol)
            self.assertEqual(client.call("file_put", name="a.txt", data=content(300)), {"name": "A.TXT", "size": 300})
            self.assertEqual(self.names(client)["A.TXT"], 300)
            self.assertIn('"replace"', self.refusal(client, "file_put", name="a.txt", data="00").message)
            self.assertEqual(client.call("file_get", name="A.TXT")["data"], content(300))
            client.call("file_put", name="a.txt", data="", replace=True)
            self.assertEqual(client.call("file_get", name="A.TXT")["data"], "")
            client.call("file_remove", name="A.TXT")
            self.assertEqual(self.refusal(client, "file_get", name="A.TXT").data["kind"], "name")
            self.assertIn("8", self.refusal(client, "file_get", name="much too long").message)
            self.stop(self.server)

    def test_the_command_gets_past_the_guard(self):
        client = self.open()
        self.drivekit("files", "put", self.file("A.TXT", "abc"), "--bus", self.bus)
        self.assertEqual(client.call("file_get", name="A.TXT")["data"], "616263")

    def test_jobs_at_once_are_not_interleaved(self):
        clients = [self.open()] + [self.client() for _ in range(5)]
        numbers = [(client.send("file_put", name=f"F{n}.BIN", data=content(500, n)),
                    client.send("file_get", name=f"F{n}.BIN")) for n, client in enumerate(clients)]
        for n, client in enumerate(clients):
            client.result(numbers[n][0])
            self.assertEqual(client.result(numbers[n][1])["data"], content(500, n))

    def test_a_put_tells_its_progress_and_outlives_its_client(self):
        client = self.open("--fault", "delay=10")
        client.send("file_put", name="BIG.BIN", data=content(900))
        progress = self.progress(client, "writing")
        self.assertEqual((progress["total"], progress["file"]), (900, "BIG.BIN"))
        self.assertLess(progress["remaining"], 900)
        client.close()
        self.assertEqual(self.names(self.client())["BIG.BIN"], 900)

    def test_a_stop_removes_half_a_file_and_rescues_the_old_one(self):
        client = self.open("--fault", "delay=10")
        client.call("file_put", name="A.BIN", data="0102")
        number = client.send("file_put", name="A.BIN", data=content(9000), replace=True)
        self.progress(client, "writing")
        client.call("stop")
        with self.assertRaisesRegex(Exception, "A.BIN.old"):
            client.result(number)
        self.assertEqual((self.folder / "A.BIN.old").read_bytes(), b"\x01\x02")
        self.assertIn("A.BIN.old", self.log())
        client.call("configure")
        self.assertNotIn("A.BIN", self.names(client))

    def test_a_job_takes_the_name_from_a_raw_client(self):
        client, raw = self.open(), self.client()
        client.call("file_put", name="A.BIN", data="01")
        answer = raw.call("write_port", index=0x5F42, subindex=4, data="0000")
        self.assertIn("another client's", answer["message"])

    def test_read_only_allows_only_the_list(self):
        client = self.open("--read-only")
        self.assertIsInstance(client.call("files_list"), list)
        for method, params in (("file_get", {}), ("file_put", {"data": "00"}), ("file_remove", {})):
            self.assertIn("read-only", self.refusal(client, method, name="A.TXT", **params).message)
