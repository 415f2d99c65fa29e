"""The PYTHON_CANOPEN of `make bench`; run it with a Python that has canopen, python-can and pyserial.

    load FILE.eds
    read FILE.eds PORT READS VARIABLES    as ../read.c
"""
import sys
import time

import canopen


def load(file):
    if 0x2000 not in canopen.import_od(file):
        sys.exit(f"{file} was not understood")


def read(file, port, reads, variables):
    with canopen.Network().connect(interface="slcan", channel=port, sleep_after_open=0) as network:
        node = network.add_node(1, file)
        wanted = [("Current", 12.5), ("Voltage", 48)][:int(variables)]
        start = time.process_time()
        for i in range(int(reads)):
            name, value = wanted[i % len(wanted)]
            if abs(node.sdo[name].phys - value) > 1e-9:
                sys.exit("a wrong value was read")
        print((time.process_time() - start) / int(reads))


if __name__ == "__main__":
    {"load": load, "read": read}[sys.argv[1]](*sys.argv[2:])
