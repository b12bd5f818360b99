"""Worksheets 00, 01, 02 and 05: one slip is charged once, and advice fits the slip."""

import pytest

from lessonkit.checking.key import find_key

both_editions = pytest.mark.parametrize("edition", [2, 3])
VARIANTS = range(12)


def last_verdict(name, edition, answers, variant=0):
    """The verdict on the last of these answers, which are listed under the key's own ids."""
    whole = find_key(name)
    key = whole.in_edition(edition)
    ids = {own: id for id, own in whole.editions.get(edition, {}).items()}
    given = {}
    for own, answer in answers.items():
        id = ids.get(own, own)
        given[id] = key.version(variant)[id].kind.given(answer)
    return key.mark(id, given.pop(id), variant, given)


def nobody_recovers(S, I, R, beta, gamma, dt):
    return S - beta * S * I * dt, I + beta * S * I * dt, R + gamma * I * dt


def dt_for_s_alone(S, I, R, beta, gamma, dt):
    return S - beta * S * I * dt, I + beta * S * I - gamma * I, R + gamma * I


def walk(step, state, beta, gamma, dt, steps):
    for _ in range(steps):
        state = step(*state, beta, gamma, dt)
    return state


@both_editions
@pytest.mark.parametrize("step", [nobody_recovers, dt_for_s_alone])
def test_a_slip_in_the_step_is_charged_once(edition, step):
    def loop(dt, steps):
        return walk(step, (100, 1, 0), 0.01, 0.125, dt, steps)[1]

    work = {"4": step}
    assert last_verdict("euler", edition, work).status == "wrong"
    work["5a"] = loop
    assert last_verdict("euler", edition, work).status == "follows"
    assert last_verdict("euler", edition, work | {"5b": loop(1 / 8, 24)}).status == "follows"
    assert last_verdict("euler", edition, work | {"5b": loop(1 / 8, 8)}).status == "wrong"
    for variant in VARIANTS:
        S0, I0, beta, gamma = find_key("euler").numbers(variant).values()
        for steps, status in [(2, "follows"), (1, "wrong")]:
            row = [round(x, 3) for x in walk(step, (S0, I0, 0), beta, gamma, 0.5, steps)]
            assert last_verdict("euler", edition, {"4": step, "8a": row}, variant).status == status


@both_editions
def test_the_longest_step_is_not_called_safe(edition):
    numbers = find_key("euler").numbers(0)
    verdict = last_verdict("euler", edition, {"8b": 1 / (numbers["beta"] * numbers["I0"])})
    assert verdict.status == "right" and "safe" not in verdict.message
