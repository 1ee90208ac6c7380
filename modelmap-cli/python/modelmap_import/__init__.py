"""The half of the importers that runs inside the project's own interpreter."""

import traceback


class Refusal(Exception):
    """A problem that the user can put right. Each line is shown as one error."""


def one_line(error: BaseException) -> str:
    """The exception, with the place that raised it unless that is the import system."""
    text = f"{type(error).__name__}: {' '.join(str(error).split())}"
    frames = traceback.extract_tb(error.__traceback__)
    if not frames or frames[-1].filename.startswith("<"):
        return text
    return f"{text} at {frames[-1].filename}:{frames[-1].lineno}"
