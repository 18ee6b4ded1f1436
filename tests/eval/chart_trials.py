"""Makes the charts, with their explanations, that fit_charts.py learns from."""

import difflib
import json
import os
import random
import shutil
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

BINARY = os.environ.get("INQUEST", "target/release/inquest")
OFFERED = 50

Document = dict[str, Any]


@dataclass
class Trial:
    """One claim put to one tree."""

    case: Document
    tree: Path
    # `own` code, a `small` part of it, `unrelated` code, or its own code with a `foreign` restatement.
    kind: str
    wording: str
    # The case whose restatement is used.
    restater: Document
    # The first is made before any decision.
    charts: list[Document] = field(default_factory=list)

    def is_implemented(self) -> bool:
        return self.kind != "unrelated" and bool(self.case["targets"])

    def undecided(self, chart: Document) -> Iterator[tuple[Document, Document]]:
        """Each labelled element with its row, unless something has been accepted there."""
        for element in self.case["elements"]:
            row = row_of(chart["results"], element)
            if not any(quote.get("accepted") for function in row["evidence"] for quote in function["citations"]):
                yield element, row


def row_of(rows: list[Document], element: Document) -> Document:
    def shared(row: Document) -> int:
        return difflib.SequenceMatcher(None, row["text"].split(), element["text"].split()).find_longest_match().size

    return max(rows, key=shared)


def inquest(index: Path, *arguments: str, lines: str = "") -> list[Document]:
    command = [BINARY, "--index", str(index), "--json", *arguments]
    done = subprocess.run(command, input=lines, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{arguments[:2]} on {index}: {done.stderr[-400:]}")
    return [json.loads(line) for line in done.stdout.splitlines()] if lines else [json.loads(done.stdout)]


def small_tree(case: Document, whole: Path, work: Path) -> Path:
    """The files that implement a claim, with a few others. Support must be calibrated for small trees too."""
    tree = work / "small" / str(case["id"])
    if not tree.exists():
        chance = random.Random(case["id"])
        files = {whole / target["path"] for element in case["elements"] for target in element["targets"]}
        others = sorted(file for file in whole.rglob(f"*{min(files).suffix}") if file.is_file())
        for file in files | set(chance.sample(others, min(len(others), chance.choice([0, 3, 10])))):
            copy = tree / file.relative_to(whole)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
    return tree


def plan(cases: list[Document], corpora: Path, work: Path) -> list[Trial]:
    def tree_of(case: Document) -> Path:
        return corpora / str(case["corpus"]).replace(":", "-")

    chance = random.Random(1)
    trials = []
    for number, case in enumerate(cases):
        stranger = chance.choice([other for other in cases if other["corpus"] != case["corpus"] and other["targets"]])
        neighbour = chance.choice([other for other in cases if other["corpus"] == case["corpus"] and other != case])
        places = [(case, tree_of(case), "own")]
        if number % 2 == 0:
            places.append((stranger, tree_of(case), "unrelated"))
        if number % 5 == 0 and case["targets"]:
            small = small_tree(case, tree_of(case), work)
            places += [(case, small, "small"), (stranger, small, "unrelated")]
        for claim, tree, kind in places:
            trials += [Trial(claim, tree, kind, wording, claim) for wording in ("bare", "restated")]
        if number % 2 == 1:
            trials.append(Trial(case, tree_of(case), "foreign", "foreign", chance.choice([stranger, neighbour])))
    return trials


def chart(trial: Trial, index: Path, scratch: Path, reranker: str) -> list[Document]:
    """Charts a claim in one shell; and in its own code, again after one row is accepted, and after half are."""
    (outline,) = inquest(index, "claim", "terms", trial.case["claim"])
    rows = outline["elements"]
    if trial.wording != "bare":
        outline["plain"] = trial.restater["plain"]
        for element, restated in zip(trial.case["elements"], trial.restater["elements"] * len(rows)):
            row = row_of(rows, element)
            row["plain"] = "; ".join(filter(None, [row.get("plain"), restated["plain"]]))
    scratch.write_text(json.dumps(outline))

    offered = OFFERED if trial.kind == "own" else 1
    charting = f'/claim chart "@{scratch}" --explain --no-source --offer {offered} --reranker "{reranker}"'
    lines, undoing = [charting], []
    present = [element for element in trial.case["elements"] if element["targets"] and trial.kind == "own"]
    for count, element in enumerate(present[: (len(present) + 1) // 2], 1):
        target = element["targets"][0]
        words = scratch.with_suffix(f".{count}")
        words.write_text(row_of(rows, element)["text"])
        place = f'{target["path"]}:{target.get("lines", [target["line"]])[0]} --element "@{words}"'
        lines.append(f"/claim review accept {place}")
        undoing.append(f"/claim review undo {place}")
        if count in (1, (len(present) + 1) // 2):
            lines.append(charting)
    return [answer for answer in inquest(index, lines="\n".join(lines + undoing)) if "provenance" in answer]


def make_charts(cases: list[Document], corpora: Path, work: Path, reranker: str) -> list[Trial]:
    trials = plan(cases, corpora, work)
    (work / "charts").mkdir(parents=True, exist_ok=True)

    # Decisions are kept in an index's case, so one index serves one trial at a time.
    def chart_tree(tree: Path) -> None:
        index = work / "indexes" / tree.name
        inquest(index, "index", str(tree))
        for number, trial in enumerate(trials):
            kept = work / "charts" / f"{number}.json"
            if trial.tree == tree:
                if not kept.exists():
                    kept.write_text(json.dumps(chart(trial, index, kept.with_suffix(".claim"), reranker)))
                trial.charts = json.loads(kept.read_text())

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(chart_tree, sorted({trial.tree for trial in trials})))
    return trials
