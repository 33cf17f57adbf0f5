"""When two spellings are the same name."""

import gettext
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache

_FILLERS = {"the", "of", "and"}
_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe"}
    | dict.fromkeys("'’‘ʻ`´.", "")
)
_FOOTNOTE_MARK = re.compile(r"\s*(\[\w{1,3}\]|[*†‡¹²³]+)$")
_LANGUAGES = (
    "en es fr de it pt pt_BR nl pl ru uk tr ar fa zh_CN zh_TW ja ko hi id vi th "
    "sv da nb_NO fi cs hu ro el ca"
)


def words(name: str) -> list[str]:
    """The words of a name, without case, accents, punctuation or footnote marks."""
    if not name.isascii():
        with suppress(UnicodeError):  # UTF-8 that some program took for Windows-1252
            name = name.encode("cp1252").decode("utf-8")
    plain = unicodedata.normalize("NFKD", _FOOTNOTE_MARK.sub("", name).casefold())
    if not plain.isascii():
        plain = "".join(c for c in plain if not unicodedata.combining(c))
    plain = plain.replace("st.", "st ")
    found = re.findall(r"[^\W_]+", plain.translate(_LETTERS))
    return ["saint" if word == "st" else word for word in found]


def slug(name: str) -> str:
    return "-".join(words(name))


def _keys(name: str) -> tuple[str, str]:
    """One key that ignores spaces, and one that ignores word order."""
    parts = words(name)
    parts = [word for word in parts if word not in _FILLERS] or parts
    return "".join(parts), " ".join(sorted(parts))


class NameIndex:
    """Ids by name, under any spelling that differs only in form."""

    def __init__(self, entries: Iterable[tuple[str, str]]) -> None:
        self._ids: defaultdict[str, set[str]] = defaultdict(set)
        pairs = list(entries)
        self.names = dict(pairs)
        for name, id_ in set(pairs):
            for key in filter(None, _keys(name)):
                self._ids[key].add(id_)

    def find(self, name: str) -> set[str]:
        joined, unordered = _keys(name)
        return set(self._ids.get(joined) or self._ids.get(unordered) or ())


@cache
def translators(domain: str) -> list[Callable[[str], str]]:
    """For each widely used language, a function that translates ISO's names."""
    import pycountry

    found: list[Callable[[str], str]] = []
    for language in _LANGUAGES.split():
        with suppress(FileNotFoundError):
            found.append(gettext.translation(domain, pycountry.LOCALES_DIR, [language]).gettext)
    return found
