"""A solver for tests: `mock.py BEHAVIOUR [WORD...] FORMULA`."""

import itertools
import os
import signal
import subprocess
import sys
import time

behaviour, *words, path = sys.argv[1:]


def maxsat():
    """Solves WCNF by brute force, and prints the solution as `digits` or as `literals`."""
    with open(path) as file:
        header, *lines = [line.split() for line in file if not line.startswith("c")]
    variables, top = int(header[2]), int(header[4])
    clauses = [[int(word) for word in line[:-1]] for line in lines]

    def cost(values):
        return sum(weight for weight, *clause in clauses if not any(values[abs(x) - 1] == (x > 0) for x in clause))

    best = min(itertools.product([False, True], repeat=variables), key=cost)
    if cost(best) >= top:
        print("s UNSATISFIABLE")
        return
    print(f"o {cost(best)}\ns OPTIMUM FOUND")
    if words == ["digits"]:
        print("v", "".join(str(int(value)) for value in best))
    else:
        print("v", *(x if value else -x for x, value in enumerate(best, 1)))


def say():
    print(*words, sep="\n", flush=True)


def in_turn():
    """Says the next of its words on each run."""
    with open("turns", "a") as file:
        print(words[file.tell()])
        file.write(".")


def crash():
    say()
    os.kill(os.getpid(), signal.SIGKILL)


def fail():
    sys.exit("version 1\nreading\nread\nno licence\n")


def endless():
    while True:
        sys.stdout.write(f"{words[0]}\n" * 10000)


def hang():
    """Starts a child as a wrapper would. When told to stop, both carry on, and it says its words."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
    signal.signal(signal.SIGTERM, lambda *_: say())
    with open("starting", "w") as file:
        print(os.getpid(), child.pid, path, sep="\n", file=file)
    os.rename("starting", "started")
    time.sleep(120)


globals()[behaviour]()
