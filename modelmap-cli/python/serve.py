"""`modelmap serve`, from the build on. This process replaces the command's own."""

import shutil
import signal
import sys
from pathlib import Path

from modelmap_serve import Refusal, Request, environment, project


def main() -> int:
    folder = Path(__file__).parent
    # A shell has its background jobs ignore SIGINT.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    try:
        request = Request.read(folder / "request.json")
        if len(sys.argv) == 1:
            project.build(request)
            environment.enter(request)
        project.serve(request)
    except Refusal as refusal:
        print(f"error: {refusal}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
