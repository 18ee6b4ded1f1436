"""Fits a chart's weights to charts-tuning.jsonl, and rewrites host/analysis/data/weights.toml.

Usage: fit_charts.py CORPORA WORK [RERANKER]

CORPORA holds each code base in a folder named after it, with `-` for `:`. WORK keeps indexes and the charts that were
made, so empty its `charts` folder after each new build. The binary is $INQUEST, or else target/release/inquest.

Each table of the weights file is fitted on the signals that it names. A signal that never varies keeps its weight, as
`context` does without a RERANKER. The nearness of rows depends on the weights, so fit again after a large change.
"""

import json
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path

import numpy
from chart_trials import Document, Trial, make_charts
from numpy.typing import NDArray

WEIGHTS = Path(__file__).resolve().parents[2] / "host/analysis/data/weights.toml"
# The cases have too few magic numbers and usage texts to fit these, so they are those of `claim search`.
FIXED = {"magic", "strings"}
# What a row counts for. Few absent elements are labelled, and an analyst seldom charts unrelated code.
ABSENT_WEIGHT = 4.0
UNRELATED_WEIGHT = 0.04

Array = NDArray[numpy.float64]
Signals = dict[str, float]


def signals_of(explanation: list[Document]) -> Signals:
    return {part["signal"]: part["value"] for part in explanation} | {"constant": 1.0}


def matrix(rows: Iterable[Signals], weights: Signals) -> Array:
    return numpy.array([[row.get(name, 0.0) for name in weights] for row in rows])


def step(weights: Signals, values: Array, gradient: Array, curvature: Array) -> Signals:
    """One of Newton's steps, with a ridge that keeps rare signals' weights modest."""
    spread = values.std(axis=0)
    now = numpy.array(list(weights.values()), dtype=float)
    free = numpy.array([name == "constant" or name not in FIXED and it > 0 for name, it in zip(weights, spread)])
    ridge = numpy.where(spread > 0, spread**2 + 0.02 * numpy.abs(values).max(axis=0) ** 2, 1e-6)
    hessian = (curvature + numpy.diag(ridge))[numpy.ix_(free, free)]
    change = numpy.linalg.solve(hessian, (gradient - ridge * now)[free])
    now[free] += change / max(1.0, numpy.abs(change * numpy.where(spread > 0, spread, 1)[free]).max())
    return dict(zip(weights, now.tolist()))


def fit_ranking(weights: Signals, rows: list[list[tuple[Signals, bool]]]) -> Signals:
    """Makes the right functions of each row as likely as can be, under a softmax."""
    rows = [row for row in rows if any(is_right for _, is_right in row)]
    values = matrix((signals for row in rows for signals, _ in row), weights)
    right = numpy.array([is_right for row in rows for _, is_right in row])
    lengths = [len(row) for row in rows]
    starts = numpy.cumsum([0, *lengths[:-1]])

    def shares(odds: Array) -> Array:
        return numpy.asarray(odds / numpy.repeat(numpy.add.reduceat(odds, starts), lengths))

    for _ in range(30):
        scores = values @ numpy.array(list(weights.values()))
        odds = numpy.exp(scores - numpy.repeat(numpy.maximum.reduceat(scores, starts), lengths)) + 1e-30
        weighted = values * shares(odds)[:, None]
        means = numpy.add.reduceat(weighted, starts)
        gradient = values.T @ (shares(odds * right) - shares(odds))
        weights = step(weights, values, gradient, weighted.T @ values - means.T @ means)
    return weights


def probabilities(weights: Signals, rows: Iterable[Signals]) -> Array:
    return numpy.asarray(1 / (1 + numpy.exp(-matrix(rows, weights) @ numpy.array(list(weights.values())))))


def fit_probability(weights: Signals, examples: list[tuple[Signals, bool, float]]) -> Signals:
    """Logistic regression. An example is its signals, its truth and what it counts for."""
    rows = [signals for signals, _, _ in examples]
    values = matrix(rows, weights)
    truths = numpy.array([truth for _, truth, _ in examples])
    counts = numpy.array([count for _, _, count in examples])
    for _ in range(30):
        likely = probabilities(weights, rows)
        curvature = (values * (counts * likely * (1 - likely))[:, None]).T @ values
        weights = step(weights, values, values.T @ (counts * (truths - likely)), curvature)
    return weights


def offered(row: Document) -> list[Document]:
    return list(row["evidence"] + row["nearest_misses"])


def is_right(function: Document, element: Document) -> bool:
    return any(
        function["path"] == target["path"] and function["start_line"] <= target["line"] <= function["end_line"]
        for target in element["targets"]
    )


def ranking_signals(function: Document, decisions: int) -> Signals:
    """After a decision the other rows' proposals lean towards it already, and would hide what it is worth."""
    signals = signals_of(function["explanation"])
    return {name: value for name, value in signals.items() if not (decisions and name.startswith("near-"))}


def fit_wording(tables: Document, wording: str, trials: list[Trial]) -> None:
    trials = [trial for trial in trials if trial.wording == wording]
    ranked = [
        [(ranking_signals(function, decisions), is_right(function, element)) for function in offered(row)]
        for trial in trials
        if trial.kind == "own"
        for decisions, chart in enumerate(trial.charts)
        for element, row in trial.undecided(chart)
    ]
    tables["rank"][wording] = fit_ranking(tables["rank"][wording], ranked)

    trials = [trial for trial in trials if trial.charts[0]["explanation"]]
    claims = [(signals_of(trial.charts[0]["explanation"]["claim"]), trial.is_implemented(), 1.0) for trial in trials]
    tables["claim"][wording] = fit_probability(tables["claim"][wording], claims)

    found, first = [], []
    for trial, of_claim in zip(trials, probabilities(tables["claim"][wording], (it[0] for it in claims))):
        for element, row in trial.undecided(trial.charts[0]):
            if not (element["targets"] or element.get("absent")) or not row["explanation"]:
                continue
            signals = signals_of(row["explanation"]["found"]) | {"claim": float(of_claim)}
            is_present = trial.is_implemented() and bool(element["targets"])
            count = 1.0 if is_present else ABSENT_WEIGHT if trial.is_implemented() else UNRELATED_WEIGHT
            found.append((signals, is_present, count))
            first.append((signals, is_present and is_right(offered(row)[0], element), 1.0))
    tables["found"][wording] = fit_probability(tables["found"][wording], found)
    tables["first"][wording] = fit_probability(tables["first"][wording], first)


def fit_trust(weights: Signals, trials: list[Trial]) -> Signals:
    """A restatement is another claim's far less often than it is here."""
    examples = []
    for trial in trials:
        if trial.kind in ("own", "foreign") and "trust" in trial.charts[0]["explanation"]:
            is_own = trial.kind == "own"
            examples.append((signals_of(trial.charts[0]["explanation"]["trust"]), is_own, 1.0 if is_own else 0.25))
    return fit_probability(weights, examples)


def as_toml(name: str, table: Document) -> str:
    if "bare" in table:
        return "".join(as_toml(f"{name}.{wording}", weights) for wording, weights in table.items())
    return f"\n[{name}]\n" + "".join(f"{signal} = {weight:.2f}\n" for signal, weight in table.items())


def main(corpora: str, work: str, reranker: str = "none") -> None:
    cases = [json.loads(line) for line in (Path(__file__).parent / "charts-tuning.jsonl").read_text().splitlines()]
    trials = make_charts(cases, Path(corpora).resolve(), Path(work).resolve(), reranker)
    tables = tomllib.loads(WEIGHTS.read_text())
    tables["trust"] = fit_trust(tables["trust"], trials)
    for wording in ("bare", "restated"):
        fit_wording(tables, wording, trials)
    heading = "# Written by tests/eval/fit_charts.py. docs/ranking.md says what each signal is.\n"
    WEIGHTS.write_text(heading + "".join(as_toml(name, table) for name, table in tables.items()))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (3, 4) else sys.exit(__doc__)
