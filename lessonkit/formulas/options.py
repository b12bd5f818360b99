"""Which options an answer picks: by letter, by their words, or by both."""

import re
from collections import Counter
from collections.abc import Mapping

from lessonkit.formulas import prose
from lessonkit.formulas.names import spelt_out
from lessonkit.formulas.prose import any_word
from lessonkit.formulas.tokens import Unreadable

DISAGREE = "Your letter and your words seem to point to different options. Give just the letter."

# Words that say nothing about which option is meant.
_FILLER = (
    "a an the is are it its it's it'll be will would should and but"
    " i i'd i'm we my our me think guess"
    " say believe choose pick go goes going predict prediction probably maybe definitely answer"
    " option options choice letter letters plot plots graph disease diseases so then that this of"
    " with in for on to get gets give gives have has there they one correct right_answer best"
    " only just about around approximately when value point moves peak model error units"
    " counts lockdown"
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
    "ill": "sick",
    "start": "beginning",
    "whatever": "regardless any always",
}
_OPPOSITES = "smaller-larger fewer-more earlier-later left-right up-down yes-no stable-unstable"
_REASON = any_word(r"because since as(?!_(?:high|many|much|well)) due_to bc b/c cos cause")
_DOUBT = any_word("or maybe perhaps possibly either else actually could_be might_be")
_LEAVING_OUT = any_word("not except excluding apart_from other_than rather_than without nor")
_ALL = any_word("all every everything each any anything")
_IS_OUT = any_word(r"(?:is|does|will|can|do|are)_?not \w+n't is_wrong are_wrong fizzles dies_out")
_JOINS = any_word("and or to through too also is are will but only rises? does")


def words_of(text: str) -> list[str]:
    """The words that carry the meaning of an option, in one spelling.

    >>> words_of(r"only with $\\beta = 0.4$"), words_of("a lower peak")
    (['beta', '0.4'], ['smaller'])
    """
    text = re.sub("[α-ω]", lambda letter: f" {spelt_out(letter[0])} ", text).lower()
    text = re.sub(r"(?<=\d)[, ](?=\d{3}\b)", "", text)
    text = re.sub(r"\bi\(\w\)|\b[a-z] ?= ?(?=\d)", " ", text)
    text = re.sub(r"(?:1 ?)?/ ?\((\w+) ?\* ?(\w+)\)", r"/\1/\2", text)  # 1/(person*day)
    text = re.sub(r"(?:\b1 ?)?/ ?(?:person|people)", " per person", text)
    text = re.sub(r"(?:\b1 ?)?/ ?days?", " per day", text)
    words = []
    for word in re.findall(r"\d*\.?\d+|[a-z]+(?:'[a-z]+)?", text):
        if word in _FILLER.split():
            continue
        if word[-1].isdigit():
            word = f"{float(word):g}"
        for usual, others in _SAME_MEANING.items():
            if word in others.split():
                word = usual
        words.append(word)
    return words


def picked(text: str, options: Mapping[str, str], several: bool) -> set[str]:
    """The letters meant, or none if that is unclear. `options` gives each letter's text, or "".

    >>> options = {"A": "smaller", "B": "the same", "C": "larger"}
    >>> picked("B) the same", options, False), picked("it will be bigger", options, False)
    ({'B'}, {'C'})
    """
    text = prose.unwrapped(text)
    if letters := _only_letters(text, options):
        return letters
    answer, *reasons = re.split(rf"(?<=\S)[\s(]+{_REASON}", text, maxsplit=1)
    reason = "".join(reasons)
    for letter in options:
        if re.search(rf"{_DOUBT}\W+(?:it is |it's |option )?{re.escape(letter)}\b", reason):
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


def _only_letters(text: str, options: Mapping[str, str]) -> set[str]:
    """The letters of an answer with nothing else in it, such as "a, c", "AC" or "A to C"."""
    labels = {label.upper(): label for label in options}
    words = re.findall(r"\w+", _with_ranges(text, options).upper())
    chosen: list[str] = []
    for word in words:
        if word in labels:
            chosen.append(word)
        elif word not in ("AND", "OPTION", "PLOT"):
            chosen.extend(word)  # "AC" is A and C
    if not set(chosen) <= set(labels) or re.search("[≠¬!]", text):
        return set()
    return {labels[word] for word in chosen}


def _with_ranges(text: str, options: Mapping[str, str]) -> str:
    def written_out(found: re.Match[str]) -> str:
        first, last = found[1].upper(), found[2].upper()
        letters = [chr(code) for code in range(ord(first), ord(last) + 1)]
        return ", ".join(letters) if letters and set(letters) <= set(options) else found[0]

    return re.sub(r"\b([A-Za-z])(?: ?- ?| to | through |\.\.+)([A-Za-z])\b", written_out, text)


def _named_by_words(text: str, options: Mapping[str, str]) -> set[str]:
    """The one option that the text repeats, in whole or for the most part."""
    said = words_of(re.sub(r"(?<=\d)(k| thousand)\b", "000", text))
    has_its_number = any(word[-1].isdigit() for word in said)
    if has_its_number:
        said = [word for word in said if word not in ("start", "from", "people")]
    fitting = [letter for letter in options if said and _is_part(said, words_of(options[letter]))]
    exact = [letter for letter in fitting if len(said) == len(words_of(options[letter]))]
    if len(exact or fitting) != 1:
        return set()
    letter = (exact or fitting)[0]
    starts_with_letter_a = re.match(r"\W*(A\b|a[).:,])", text) and "A" in options
    article_fits = re.match(r"A \w", text) and re.match("an? ", options[letter], re.IGNORECASE)
    if starts_with_letter_a and not article_fits or re.search(r"\bA\W*$", text):
        return set()
    wanted = words_of(options[letter])
    left_out = " ".join(Counter(wanted) - Counter(said))
    first_clause, *others = options[letter].split(", ")
    is_main_clause = said == words_of(first_clause) and re.match(
        "whether|once|while", "".join(others)
    )
    enough = len(said) > 0.6 * len(wanted) or has_its_number or is_main_clause
    return {letter} if enough and not re.search(prose.NEGATION, left_out) else set()


def _named_in_a_sentence(text: str, options: Mapping[str, str]) -> set[str]:
    """The one option whose words are all in the text, among a few that change nothing."""
    said = words_of(text)
    unsafe = f"{prose.NEGATION}|{_DOUBT}|{_ALL}|{_LEAVING_OUT}"
    if re.search(unsafe, text) or re.search(r"^A\b", text) or _letters_in(text, options):
        return set()
    texts = {letter: words_of(option) for letter, option in options.items()}
    fitting = [letter for letter, words in texts.items() if words and _is_part(words, said)]
    if not fitting:
        return set()
    letter = max(fitting, key=lambda letter: len(texts[letter]))
    added = [word for word in said if word not in texts[letter]]
    telling = {word for words in texts.values() for word in words} | set(
        re.split("[- ]", _OPPOSITES)
    )
    comes_first = set(said[:2]) & set(texts[letter])  # so that the subject is the question's own
    if len(added) > 4 or telling & set(added) or not comes_first:
        return set()
    return {letter}


def _is_part(said: list[str], wanted: list[str]) -> bool:
    if "than" in wanted:  # then the order of the words matters
        still_to_come = iter(wanted)
        return all(word in still_to_come for word in said)
    return Counter(said) <= Counter(wanted)


def _named_by_letters(text: str, options: Mapping[str, str], several: bool) -> set[str]:
    text = _with_ranges(text, options)
    letter = _letter_pattern(options)
    some = rf"{letter}(?:(?:[\s,]|\b(?:and|or|nor)\b)+{letter})*"
    leaving_out = f"{_LEAVING_OUT}|{any_word('but')}" if re.search(_ALL, text) else _LEAVING_OUT
    ruled_out = rf"(?:{leaving_out})(?: (?:for|option|disease|plot))?\s+{some}"
    ruled_out += rf"|(?:[,;.(]|\bbut)\s*{letter} {_IS_OUT}[^,;]*"
    left_out = _letters_in(" ".join(re.findall(ruled_out, text)), options)
    text = re.sub(ruled_out, " ", text)

    chosen = _letters_in(text, options)
    if len(chosen) > 1 and re.search(_DOUBT, text):
        raise Unreadable(prose.ONE_ANSWER)
    gloss = re.sub(letter, ",", text)
    if (
        not chosen
        and re.search(_ALL, text)
        and words_of(re.sub(f"{_ALL}|them|four", "", text)) == []
    ):
        return set(options) - left_out
    if several and left_out and not chosen and not words_of(gloss):  # "not D"
        return set(options) - left_out
    if chosen & left_out:
        return set()
    if several:
        return _with_those_named(chosen, gloss, options)
    if len(chosen) == 1:
        return chosen if _agrees(gloss, min(chosen), options) else set()
    return chosen


def _letter_pattern(options: Mapping[str, str]) -> str:
    """A pattern for an option's letter that does not take the "a" of "a later peak" for one."""
    labels = "|".join(re.escape(label) for label in options)
    article = rf"(?:(?<=.)(?<!and )A|a) (?!{_JOINS}|(?i:{labels})\b)[a-z]"
    return rf"(?<![\w'])(?!{article})(?i:{labels})(?![\w'])"


def _letters_in(text: str, options: Mapping[str, str]) -> set[str]:
    found = {letter.upper() for letter in re.findall(_letter_pattern(options), text)}
    return {label for label in options if label.upper() in found}


def _with_those_named(chosen: set[str], gloss: str, options: Mapping[str, str]) -> set[str]:
    """The chosen letters, and the options that the words between them name."""
    for letter in chosen:  # an option's own text may have an "or" or a "not" in it
        gloss = gloss.replace(options[letter], "")
    if re.search(f"{prose.NEGATION}|{_LEAVING_OUT}|{_DOUBT}|{_IS_OUT}", gloss):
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


def _agrees(gloss: str, letter: str, options: Mapping[str, str]) -> bool:
    """Whether the words that come with a letter leave no doubt that it is meant."""
    said = words_of(gloss)
    own = words_of(options[letter])
    if _is_part(said, own):
        return True
    if not own and not any(options.values()):
        return False  # with no texts to compare, the words might be those of another option
    added = [word for word in said if word not in own]
    for other in options.values():
        theirs = words_of(other)
        shared = sum(word in theirs for word in said)
        fits_better = shared > len(said) - len(added) and 2 * shared > len(said)
        if fits_better or (set(theirs) - set(own) and set(said) == set(theirs) | set(own)):
            raise Unreadable(DISAGREE)
    is_restatement = len(added) <= 3
    if _denies(said, own) or (is_restatement and re.search(_DOUBT, " ".join(added))):
        return False
    for pair in _OPPOSITES.split():
        opposites = set(pair.split("-"))
        if is_restatement and opposites & set(added) and opposites & set(own) - set(said):
            raise Unreadable(DISAGREE)
    has_other_number = any(word[-1].isdigit() for word in added)
    return not (is_restatement and has_other_number and any(word[-1].isdigit() for word in own))


def _denies(said: list[str], own: list[str]) -> bool:
    """Whether the words say that the option is not so, as in "not smaller" or "is not true"."""
    for place, word in enumerate(said):
        if word in own or not re.fullmatch(prose.NEGATION, word):
            continue
        denied = said[place + 1 : place + 2]
        if not denied or denied[0] in [*own, "right", "true", "possible", "work"]:
            return True
    return False
