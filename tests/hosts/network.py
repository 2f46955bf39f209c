"""Two hosts on one machine: network namespaces with names of their own, joined by one link."""

import os
import signal
import subprocess
from pathlib import Path

SUBNET = "10.77.0"
# mpirun calls this in place of ssh, with an address and a command.
AGENT = """#!/bin/sh
shift
exec ip netns exec {namespace} unshare --uts sh -c "hostname second; $*"
"""


def ip(*words):
    return subprocess.run(["ip", *words], check=True, capture_output=True, text=True).stdout


class TwoHosts:
    def __init__(self):
        self.first, self.second = (f"mobiq-{os.getpid()}-{k}" for k in (1, 2))

    def __enter__(self):
        for namespace in (self.first, self.second):
            ip("netns", "add", namespace)
        peer = ("peer", "name", "link0", "netns", self.second)
        ip("-n", self.first, "link", "add", "link0", "type", "veth", *peer)
        for k, namespace in enumerate((self.first, self.second), 1):
            ip("-n", namespace, "address", "add", f"{SUBNET}.{k}/24", "dev", "link0")
            for device in ("lo", "link0"):
                ip("-n", namespace, "link", "set", device, "up")
        Path("agent").write_text(AGENT.format(namespace=self.second))
        Path("agent").chmod(0o755)
        return self

    def __exit__(self, *_):
        for namespace in (self.first, self.second):
            for pid in self.processes(namespace):
                subprocess.run(["kill", "-KILL", str(pid)], capture_output=True, check=False)
            ip("netns", "delete", namespace)

    def processes(self, namespace):
        return [int(pid) for pid in ip("netns", "pids", namespace).split()]

    def ranks(self, namespace):
        def is_rank(pid):
            try:
                return Path(f"/proc/{pid}/comm").read_text() == "mobiq\n"
            except OSError:
                return False

        return list(filter(is_rank, self.processes(namespace)))

    def launcher(self):
        """Starts one rank on each host."""
        named = ("unshare", "--uts", "sh", "-c", 'hostname first; exec "$@"', "sh")
        options = {"plm_rsh_agent": str(Path("agent").resolve()), "btl": "self,tcp"}
        words = [word for option in options.items() for word in ("--mca", *option)]
        hosts = ("--host", f"{SUBNET}.1,{SUBNET}.2", "-n", "2")
        return ["ip", "netns", "exec", self.first, *named, "mpirun", *words, *hosts]

    def stop_rank(self, namespace):
        os.kill(self.ranks(namespace)[0], signal.SIGSTOP)

    def cut_link(self):
        ip("-n", self.second, "link", "set", "link0", "down")
