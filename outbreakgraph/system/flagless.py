"""Notes and errors for a reader who has no command line."""

import re
from collections.abc import Mapping

_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]*)")
_COMMAND = re.compile(r"`[^`]*(?<![\w-])--[a-z][^`]*`")
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z`“-])")
_ASIDE = re.compile(r"(?: \([^()]*--[a-z][^()]*\)|; [^;]*--[a-z][^;]*?(?=\.?$))")


def flagless(message: str, stand_ins: Mapping[str, str] | None = None) -> str:
    """Each pattern of `stand_ins` becomes its words. Advice that still needs a flag is left out.

    The first sentence says what is the matter, so it stays, and a flag in it becomes a plain name.
    """
    for pattern, words in (stand_ins or {}).items():
        message = re.sub(pattern, words, message)
    first, *later = (_ASIDE.sub("", sentence) for sentence in _SENTENCE_END.split(message))
    first = _COMMAND.sub(lambda command: command[0].split(" --")[0] + "`", first)
    first = _FLAG.sub(lambda flag: f"“{flag[1].replace('-', ' ')}”", first)
    return " ".join([first, *(sentence for sentence in later if not _FLAG.search(sentence))])


def warning_of(note: str, stand_ins: Mapping[str, str] | None = None) -> str:
    """A note that starts with "Warning: ", as a sentence of its own."""
    sentence = flagless(note.removeprefix("Warning: "), stand_ins)
    return sentence[:1].upper() + sentence[1:]
