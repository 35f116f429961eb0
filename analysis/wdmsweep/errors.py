"""What the package raises, and how it warns."""

import inspect
import os
import warnings


class ResultsError(ValueError):
    """The file is missing, foreign, damaged or too new."""


class ResultsWarning(UserWarning):
    """Something that a reader must know before trusting a table or a figure."""


def caution(text: str) -> None:
    """Warn, and blame the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, ResultsWarning, stacklevel=level)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
