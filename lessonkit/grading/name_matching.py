"""Compare people's names, as a site writes them and as a team types them."""

import re
import unicodedata
from functools import cache

from lessonkit.tables.cell_text import squeezed


@cache
def words_of(name: str) -> tuple[str, ...]:
    """The words of a name, without capitals, accents or punctuation.

    >>> words_of("O'Neill, José-María")
    ('oneill', 'jose', 'maria')
    """
    plain = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name.casefold()))
    return tuple(re.findall(r"[^\s,;.()_\"-]+", plain))


def letters_of(name: str) -> str:
    """A name run together, as Canvas puts it in a file's name.

    >>> letters_of("Ross, Ronald")
    'rossronald'
    """
    return re.sub(r"\W", "", "".join(words_of(name)))


def as_moodle_folder(group: str) -> str:
    """What is left of a group's name in the name of its folder.

    >>> as_moodle_folder("Team_1.2: S&I"), as_moodle_folder("Team 1.2 Samp;I")
    ('Team 1.2 SI', 'Team 1.2 SI')
    """
    kept = re.sub(r"""amp;|[&<>"`|':\\/]""", "", unicodedata.normalize("NFC", group))
    return squeezed(kept.replace("_", " "))


def resembles(site_name: str, team: list[str]) -> bool:
    """Whether any word of the team's names occurs in this name.

    >>> resembles("rossronald", ["Ronald", "Hilda"]), resembles("farrwilliam", ["Ronald", "Hilda"])
    (True, False)
    """
    letters = letters_of(site_name)
    words = [letters_of(word) for name in team for word in words_of(name)]
    return any(len(word) > 1 and word in letters for word in words)
