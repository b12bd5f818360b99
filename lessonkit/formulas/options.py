"""Which options an answer picks: by letter, by their words, or by both."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise

from lessonkit import course
from lessonkit.formulas import prose
from lessonkit.formulas.names import spelt_out
from lessonkit.formulas.prose import any_word, rewritten, usual_word
from lessonkit.formulas.tokens import Unreadable

Options = Mapping[str, str]  # the text of each letter, or "" where the key gives none

DISAGREE = "Your letter and your words seem to point to different options. Give just the letter."

# Words that say nothing about which option is meant.
_FILLER = (
    "a an the is are it its it's it'll be will would should and but"
    " i i'd i'm we my our me think guess"
    " say believe choose pick go goes going predict prediction probably maybe definitely answer"
    " option options choice letter letters plot plots graph so then that this of"
    " with in for on to get gets give gives have has there they one correct right_answer best"
    " only just about around approximately when value point moves model error units counts"
)
_SAME_MEANING = {
    "smaller": "lower less low small",
    "larger": "higher bigger greater high large",
    "earlier": "sooner",
    "later": "delayed",
    "up": "upward upwards",
    "down": "downward downwards",
    "left": "leftward leftwards",
    "round": "around",
    "same": "equal unchanged identical",
    "start": "beginning",
    "whatever": "regardless any always",
}
_OPPOSITES = "smaller-larger fewer-more earlier-later left-right up-down yes-no stable-unstable"
_REASON = any_word(r"because since as(?!_(?:high|many|much|well)) due_to bc b/c cos cause")
_DOUBT = any_word("or maybe perhaps possibly either else actually could_be might_be")
_LEAVING_OUT = any_word("not except excluding apart_from other_than rather_than without nor")
_ALL = any_word("all every everything each any anything")
_IS_OUT = r"(?:is|does|will|can|do|are)_?not \w+n't is_wrong are_wrong"
_SPELLINGS = {
    r"(?<=\d)[, ](?=\d{3}\b)": "",
    r"\bi\(\w\)|\b[a-z] ?= ?(?=\d)": " ",
    r"(?:1 ?)?/ ?\((\w+) ?\* ?(\w+)\)": r"/\1/\2",  # 1/(person*day)
    r"(?:\b1 ?)?/ ?(?:person|people)": " per person",
    r"(?:\b1 ?)?/ ?days?": " per day",
}
_JOINS = any_word("and or to through too also is are will but only rises? does")


def words_of(text: str) -> list[str]:
    """The words that carry the meaning of an option, in one spelling.

    >>> words_of(r"only with $\\beta = 0.4$"), words_of("a lower value")
    (['beta', '0.4'], ['smaller'])
    """
    text = re.sub("[α-ω]", lambda letter: f" {spelt_out(letter[0])} ", text).lower()
    filler = f"{_FILLER} {course.vocabulary.filler}".split()
    words = []
    for word in re.findall(r"\d*\.?\d+|[a-z]+(?:'[a-z]+)?", rewritten(text, _SPELLINGS)):
        if word[-1].isdigit():
            words.append(f"{float(word):g}")
        elif word not in filler:
            words.append(usual_word(word, {**_SAME_MEANING, **course.vocabulary.synonyms}))
    return words


def picked(text: str, options: Options, several: bool) -> set[str]:
    """The letters meant, or none if that is unclear. `several` if more than one is right.

    >>> options = {"A": "smaller", "B": "the same", "C": "larger"}
    >>> picked("B) the same", options, False), picked("it will be bigger", options, False)
    ({'B'}, {'C'})
    """
    text = prose.unwrapped(text)
    if letters := _only_letters(text, options):
        return letters
    answer, *reasons = re.split(rf"(?<=\S)[\s(]+{_REASON}", text, maxsplit=1)
    reason = "".join(reasons)
    any_letter = "|".join(map(re.escape, options))
    if re.search(rf"{_DOUBT}\W+(?:it is |it's |option )?(?:{any_letter})\b", reason):
        raise Unreadable(prose.ONE_ANSWER)
    chosen = (
        _named_by_words(answer, options)
        or _named_by_letters(answer, options, several)
        or _named_by_words(f"{answer} {reason}", options)  # "No, because ..." for "No: ..."
        or _named_in_a_sentence(answer, options)
    )
    if not several and not _named_by_words(reason, options) <= chosen:
        raise Unreadable(DISAGREE)
    return chosen


def _only_letters(text: str, options: Options) -> set[str]:
    """The letters of an answer with nothing else in it, such as "a, c", "AC" or "A to C"."""
    labels = {label.upper(): label for label in options}
    chosen = set()
    for word in re.findall(r"\w+", _with_ranges(text, options).upper()):
        if word in labels:
            chosen.add(word)
        elif word not in ("AND", "OPTION", "PLOT"):
            chosen.update(word)  # "AC" is A and C
    if chosen - set(labels) or re.search("[≠¬!]", text):
        return set()
    return {labels[word] for word in chosen}


def _with_ranges(text: str, options: Options) -> str:
    def written_out(found: re.Match[str]) -> str:
        first, last = (ord(end.upper()) for end in found.groups())
        letters = list(map(chr, range(first, last + 1)))
        return ", ".join(letters) if letters and set(letters) <= set(options) else found[0]

    return re.sub(r"\b([A-Za-z])(?: ?- ?| to | through |\.\.+)([A-Za-z])\b", written_out, text)


def _named_by_words(text: str, options: Options) -> set[str]:
    """The one option that the text repeats, in whole or for the most part."""
    said = words_of(re.sub(r"(?<=\d)(k| thousand)\b", "000", text))
    if _has_number(said):
        said = [word for word in said if word not in ("start", "from", "people")]
    fitting = [letter for letter in options if said and _is_part(said, words_of(options[letter]))]
    exact = [letter for letter in fitting if len(said) == len(words_of(options[letter]))]
    letters = exact or fitting
    if len(letters) != 1 or not _says_enough(said, options[letters[0]]):
        return set()
    return set() if _has_letter_a(text, options, letters[0]) else set(letters)


def _says_enough(said: list[str], option: str) -> bool:
    """Whether some of an option's words stand for it: its number, its main clause, or most."""
    wanted = words_of(option)
    if re.search(prose.NEGATION, " ".join(Counter(wanted) - Counter(said))):
        return False
    first_clause, _, rest = option.partition(", ")
    if said == words_of(first_clause) and re.match("whether|once|while", rest):
        return True
    return _has_number(said) or len(said) > 0.6 * len(wanted)


def _has_letter_a(text: str, options: Options, letter: str) -> bool:
    """Whether an "A" in the text names option A, and is not the first word of option `letter`."""
    is_the_article = re.match(r"A \w", text) and re.match("(?i)an? ", options[letter])
    at_the_start = re.match(r"\W*(A\b|a[).:,])", text) and "A" in options and not is_the_article
    return bool(at_the_start or re.search(r"\bA\W*$", text))


def _has_number(words: list[str]) -> bool:
    return any(word[-1].isdigit() for word in words)


def _named_in_a_sentence(text: str, options: Options) -> set[str]:
    """The one option whose words are all in the text, among a few that change nothing."""
    said = words_of(text)
    unsafe = rf"{prose.NEGATION}|{_DOUBT}|{_ALL}|{_LEAVING_OUT}|^A\b"
    if re.search(unsafe, text) or _letters_in(text, options):
        return set()
    texts = {letter: words_of(option) for letter, option in options.items()}
    fitting = [letter for letter, words in texts.items() if words and _is_part(words, said)]
    if not fitting:
        return set()
    letter = max(fitting, key=lambda letter: len(texts[letter]))
    added = [word for word in said if word not in texts[letter]]
    telling = set(re.split("[- ]", _OPPOSITES)).union(*texts.values())
    comes_first = set(said[:2]) & set(texts[letter])  # so that the subject is the question's own
    if len(added) > 4 or telling & set(added) or not comes_first:
        return set()
    return {letter}


def _is_part(said: list[str], wanted: list[str]) -> bool:
    if "than" in wanted:  # then the order of the words matters
        still_to_come = iter(wanted)
        return all(word in still_to_come for word in said)
    return Counter(said) <= Counter(wanted)


def _named_by_letters(text: str, options: Options, several: bool) -> set[str]:
    text = _with_ranges(text, options)
    letter = _letter_pattern(options)
    some = rf"{letter}(?:(?:[\s,]|\b(?:and|or|nor)\b)+{letter})*"
    leaving_out = f"{_LEAVING_OUT}|{any_word('but')}" if re.search(_ALL, text) else _LEAVING_OUT
    noun = any_word(f"for option plot {course.vocabulary.options}")
    ruled_out = rf"(?:{leaving_out})(?: {noun})?\s+{some}"
    ruled_out += rf"|(?:[,;.(]|\bbut)\s*{letter} {_is_out()}[^,;]*"
    left_out = _letters_in(" ".join(re.findall(ruled_out, text)), options)
    text = re.sub(ruled_out, " ", text)

    chosen = _letters_in(text, options)
    if len(chosen) > 1 and re.search(_DOUBT, text):
        raise Unreadable(prose.ONE_ANSWER)
    gloss = re.sub(letter, ",", text)
    says_all = re.search(_ALL, text) and not words_of(re.sub(f"{_ALL}|them|four", "", text))
    only_leaves_out = several and left_out and not words_of(gloss)  # "not D"
    if not chosen and (says_all or only_leaves_out):
        return set(options) - left_out
    if chosen & left_out:
        return set()
    if several:
        return _with_those_named(chosen, gloss, options)
    if len(chosen) == 1 and not _agrees(gloss, min(chosen), options):
        return set()
    return chosen


def _is_out() -> str:
    """A pattern for the words after a letter that rule its option out."""
    return any_word(f"{_IS_OUT} {course.vocabulary.ruled_out}")


def _letter_pattern(options: Options) -> str:
    """A pattern for an option's letter that does not take the "a" of "a later peak" for one."""
    labels = "|".join(map(re.escape, options))
    article = rf"(?:(?<=.)(?<!and )A|a) (?!{_JOINS}|(?i:{labels})\b)[a-z]"
    return rf"(?<![\w'])(?!{article})(?i:{labels})(?![\w'])"


def _letters_in(text: str, options: Options) -> set[str]:
    found = {letter.upper() for letter in re.findall(_letter_pattern(options), text)}
    return {label for label in options if label.upper() in found}


def _with_those_named(chosen: set[str], gloss: str, options: Options) -> set[str]:
    """The chosen letters, and the options that the words between them name."""
    for letter in chosen:  # an option's own text may have an "or" or a "not" in it
        gloss = gloss.replace(options[letter], "")
    if re.search(f"{prose.NEGATION}|{_LEAVING_OUT}|{_DOUBT}|{_is_out()}", gloss):
        return set()
    named: set[str] = set()
    for phrase in re.split(r"[,;()]|\band\b", gloss):
        option = _named_by_words(phrase, options)
        if not option and words_of(phrase) and not chosen:
            return set()
        named |= option
    if chosen and not named <= chosen:
        raise Unreadable(DISAGREE)
    return chosen or named


def _agrees(gloss: str, letter: str, options: Options) -> bool:
    """Whether the words that come with a letter leave no doubt that it is meant."""
    said = words_of(gloss)
    own = words_of(options[letter])
    if _is_part(said, own):
        return True
    if not any(options.values()):
        return False  # with no texts to compare, the words might be those of another option
    if any(_fits_better(said, own, words_of(other)) for other in options.values()):
        raise Unreadable(DISAGREE)
    if _denies(said, own):
        return False
    added = [word for word in said if word not in own]
    if len(added) > 3:
        return True  # a comment on the option, and not the option in other words
    if re.search(_DOUBT, " ".join(added)):
        return False
    for pair in _OPPOSITES.split():
        opposites = set(pair.split("-"))
        if opposites & set(added) and opposites & (set(own) - set(said)):
            raise Unreadable(DISAGREE)
    return not (_has_number(added) and _has_number(own))


def _fits_better(said: list[str], own: list[str], other: list[str]) -> bool:
    """Whether the words are mostly those of another option, or those of both options."""
    in_own = sum(word in own for word in said)
    in_other = sum(word in other for word in said)
    says_both = set(said) == {*own, *other} > set(own)
    return says_both or in_other > max(in_own, len(said) / 2)


def _denies(said: list[str], own: list[str]) -> bool:
    """Whether the words say that the option is not so, as in "not smaller" or "is not true"."""
    for word, denied in pairwise([*said, ""]):
        is_negation = word not in own and re.fullmatch(prose.NEGATION, word)
        if is_negation and denied in ["", *own, "right", "true", "possible", "work"]:
            return True
    return False
