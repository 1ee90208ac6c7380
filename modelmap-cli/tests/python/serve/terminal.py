"""Becomes a command whose input is a terminal, on which an answer has been typed."""

import os
import sys

keyboard, terminal = os.openpty()
os.write(keyboard, sys.argv[1].encode() + b"\n")
os.set_inheritable(keyboard, True)
os.dup2(terminal, 0)
os.execv(sys.argv[2], sys.argv[2:])
