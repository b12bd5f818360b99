"""Worksheets 00, 01, 02, 05 and 07: one slip is charged once, and advice fits the slip."""

from math import log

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


def removed_recover(S, I, R, beta, gamma, dt):
    return S - beta * S * I * dt, I + (beta * S * I - gamma * R) * dt, R + gamma * I * dt


def three_slips_at_once(S, I, R, beta, gamma, dt):
    new_S = S - beta * S * I * dt
    return new_S, I + beta * new_S * I - gamma * I * dt, gamma * I * dt


def first_halls_rates(S, I, R, beta, gamma, dt):
    return S - beta * S * I * dt, I + (0.01 * S * I - 0.125 * I) * dt, R + 0.125 * I * dt


def walk(step, state, beta, gamma, dt, steps):
    for _ in range(steps):
        state = step(*state, beta, gamma, dt)
    return state


@both_editions
@pytest.mark.parametrize(
    "step", [nobody_recovers, dt_for_s_alone, removed_recover, three_slips_at_once]
)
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
def test_rates_typed_into_the_step_are_charged_once(edition):
    S0, I0, beta, gamma = find_key("euler").numbers(0).values()
    work = {"4": first_halls_rates}
    assert last_verdict("euler", edition, work).status == "wrong"
    work["8a"] = list(walk(first_halls_rates, (S0, I0, 0), beta, gamma, 0.5, 2))
    assert last_verdict("euler", edition, work).status == "follows"


@both_editions
def test_a_step_that_moves_nobody_is_not_followed_through(edition):
    S0, I0, _, _ = find_key("euler").numbers(0).values()
    work = {"4": lambda S, I, R, beta, gamma, dt: (S, I, R), "8a": [S0, I0, 0]}
    assert last_verdict("euler", edition, work).status == "wrong"


@both_editions
def test_new_values_in_both_later_slopes_are_named(edition):
    S2 = 99 - 0.01 * 99 * 1.875
    I2 = 1.875 + 0.01 * S2 * 1.875 - 0.125 * 1.875
    verdict = last_verdict("euler", edition, {"2a": [S2, I2, 0.125 + 0.125 * I2]})
    assert verdict.status == "wrong" and "new S to work out I, and the new I" in verdict.message


@pytest.mark.parametrize("choice", "ABC")
def test_every_prediction_of_the_long_step_is_told_the_result(choice):
    question = find_key("euler").version()["3a"]
    assert "I(2) is smaller" in (question.kind.judge(choice).message or question.remark)


def test_earlier_editions_keep_their_wording():
    old_option = "falls by less than half, but by nearly half once the step is short"
    assert last_verdict("euler", 2, {"6": old_option}).status == "right"
    N, immune, n, alpha, days = find_key("model").numbers(0).values()
    R0 = n * alpha * days
    labelled = {"βS(0)/γ": R0 * (N - immune - 5) / N, "R0": R0}
    assert last_verdict("model", 2, {"9b": labelled}).status == "right"


@both_editions
def test_the_longest_step_is_not_called_safe(edition):
    numbers = find_key("euler").numbers(0)
    verdict = last_verdict("euler", edition, {"8b": 1 / (numbers["beta"] * numbers["I0"])})
    assert verdict.status == "right" and "safe" not in verdict.message


@both_editions
@pytest.mark.parametrize("letters", ["A B D E L", "b, d, e", "all but C and G"])
def test_the_letters_struck_out_are_recognised(edition, letters):
    verdict = last_verdict("model", edition, {"2": letters})
    assert verdict.status == "wrong" and "ones that are left" in verdict.message


@both_editions
def test_a_slip_in_a_slope_is_not_charged_again_in_the_sum(edition):
    work = {"5a": "-beta*S*I", "5b": "gamma*I", "5c": "beta*S*I + gamma*I"}
    assert last_verdict("model", edition, work | {"7": "2*gamma*I"}).status == "follows"
    assert last_verdict("model", edition, work | {"7": "gamma*I"}).status == "wrong"


@both_editions
def test_a_slip_in_beta_is_charged_once(edition):
    for variant in VARIANTS:
        N, immune, n, alpha, days = find_key("model").numbers(variant).values()
        work = {"4a": "n*alpha*S", "4b": "n*alpha", "9a": [n * alpha, 1 / days]}
        assert last_verdict("model", edition, work, variant).status == "follows"
        counts = [round(n * alpha * S * days, 2) for S in (N, N - immune - 5)]
        work["team_counts" if edition == 3 else "9b"] = counts
        assert last_verdict("model", edition, work, variant).status == "follows"


@pytest.mark.parametrize(
    ("answer", "advice"),
    [([0.396, 7, 2.77], "S = 99"), ([0.4, 0.14, 0.06], "How long"), ([0.4, 7, 7.4], "overall")],
)
def test_building_the_reproduction_number(answer, advice):
    verdict = last_verdict("model", 3, {"one_case": answer})
    assert verdict.status == "wrong" and advice in verdict.message


def peak(S0, beta, gamma):
    threshold = min(gamma / beta, S0)
    return 1 + S0 - threshold - gamma / beta * log(S0 / threshold)


@both_editions
def test_a_slip_in_the_rule_for_encounters_is_charged_once(edition):
    for variant in VARIANTS:
        S0, n, alpha, gamma, masks = find_key("distancing").numbers(variant).values()
        work = {"4a": "n < gamma*N/(alpha*S0)", "8a": round(100 * gamma / (alpha * S0), 2)}
        assert last_verdict("distancing", edition, work, variant).status == "follows"
        work["8b"] = round(peak(S0, n * alpha / 100, gamma), 1)
        assert last_verdict("distancing", edition, work, variant).status == "follows"


@both_editions
def test_a_slip_in_the_masks_is_charged_once(edition):
    for variant in VARIANTS:
        S0, n, alpha, gamma, masks = find_key("distancing").numbers(variant).values()
        masked = alpha * masks
        work = {"4a": "n < gamma*N/(alpha'*S0)", "8a": round(100 * gamma / (masked * S0), 2)}
        assert last_verdict("distancing", edition, work, variant).status == "wrong"
        work["8b"] = round(peak(S0, n * masked / 100, gamma), 1)
        assert last_verdict("distancing", edition, work, variant).status == "follows"
        work["8b"] = round(peak(S0, n * alpha / 100, gamma), 1)  # a second, different slip
        assert last_verdict("distancing", edition, work, variant).status == "wrong"


@both_editions
def test_leaving_out_the_first_case_is_charged_once(edition):
    assert last_verdict("outbreak", edition, {"1b": "S0 - S"}).status == "wrong"
    assert last_verdict("outbreak", edition, {"1b": "S0 - S", "5a": 743}).status == "follows"
    assert last_verdict("outbreak", edition, {"1b": "S0 - S", "5a": 512}).status == "wrong"
    verdict = last_verdict("outbreak", edition, {"1b": "N - S", "5a": 743})
    assert verdict.status == "wrong" and "day 0" in verdict.message
