"""Times Inquest beside its peers on Linux 6.1, and prints ratios. Usage: kernel.py BINARY [PART...]

The parts are build, queries, update and parsers; by default, all. It needs 10 GB in ~/.cache/inquest/bench.
"""

import importlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import tree_sitter

WORK = Path.home() / ".cache/inquest/bench"
KERNEL = WORK / "linux"
BINARY = str(Path(sys.argv[1]).absolute())
RUNS = 9
# Every file, as Inquest takes them.
RIPGREP = ["rg", "--no-config", "--no-ignore", "--hidden", "--ignore-case", "--line-number", "--no-heading"]
CLAIM = (
    "A method of managing memory, comprising: keeping pages on an active list and an inactive list; scanning the "
    "inactive list when free memory falls below a threshold; writing a modified page to a backing store; and moving a "
    "recently referenced page to the active list."
)

Command = Sequence[str | Path]


@dataclass
class Run:
    seconds: float
    peak: int
    output: bytes


def run(command: Command, folder: Path = KERNEL, **variables: str) -> Run:
    """One whole process. What it prints goes to a file, so no reader slows it."""
    own = {"INQUEST_HOME": str(WORK / "home"), "CSEARCHINDEX": str(WORK / "csearch"), **variables}
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        began = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, env=os.environ | own, stdin=subprocess.DEVNULL, stdout=out, stderr=err
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode:
            sys.exit(f"bench: {command} ended with {child.returncode}: {err.read()[-2000:].decode(errors='replace')}")
        return Run(seconds, usage.ru_maxrss * 1024, out.read())


def inquest(*words: str | Path, index: str = "linux") -> Command:
    return [BINARY, "--index", index, *words]


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())


def size(*paths: Path) -> int:
    return sum(file.stat().st_size for path in paths for file in (files_in(path) if path.is_dir() else [path]))


def fetch() -> None:
    if KERNEL.exists():
        return
    WORK.mkdir(parents=True, exist_ok=True)
    if not list(WORK.glob("*.deb")):
        run(["apt-get", "download", "-o", "APT::Sandbox::User=root", "linux-source-6.1"], WORK)
    with tempfile.TemporaryDirectory(dir=WORK) as scratch:
        run(["dpkg-deb", "--extract", next(WORK.glob("*.deb")), "."], Path(scratch))
        run(["tar", "-xf", "usr/src/linux-source-6.1.tar.xz"], Path(scratch))
        (Path(scratch) / "linux-source-6.1").rename(KERNEL)


def sample(name: str, files: list[Path]) -> Path:
    """A tree of some of the kernel's files."""
    shutil.rmtree(WORK / name, ignore_errors=True)
    for file in files:
        copy = WORK / name / file.relative_to(KERNEL)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    return WORK / name


def report(work: str, figures: str, ratio: float, target: float) -> None:
    """The ratio is Inquest's figure over the peer's, so less is better."""
    verdict = "met" if ratio <= target else "MISSED"
    print(f"| {work} | {figures} | {ratio:.3f} | {target:.3f} | {verdict} |", flush=True)


def build() -> None:
    files = files_in(KERNEL)
    tenth = sample("tenth", files[::10])
    # This compiles the plugins, and the search warms the cache.
    run(inquest("index", "--force", tenth, index="tenth"))
    run([*RIPGREP, "--count", "linux"])
    for name, tree in (("tenth", tenth), ("linux", KERNEL)):
        shutil.rmtree(WORK / "home/indexes" / name, ignore_errors=True)
        ours = run(inquest("--json", "index", tree, index=name))
        summary = json.loads(ours.output)
        if not summary["embedders"]:
            sys.exit("bench: the index has no vectors; run `make models`")
        facts = f"{summary['files']} files, {ours.seconds:.1f} s, {ours.peak / 1e9:.2f} GB"
        report(f"Peak memory, {name}", f"{facts} / 2 GB", ours.peak / 2e9, 1)
        stored, source = size(WORK / "home/indexes" / name), size(tree)
        report(f"Index on disk, {name}", f"{stored / 1e9:.3f} GB / {source / 1e9:.3f} GB of source", stored / source, 1)
    with tempfile.TemporaryDirectory(dir=WORK) as scratch:
        peers = {
            "cindex": run(["cindex", "-reset", KERNEL]),
            "ctags": run(["ctags", "-R", "-f", Path(scratch) / "tags", "."]),
            "cscope": run(["cscope", "-bqkR", "-f", Path(scratch) / "cscope.out"], TMPDIR=scratch),
        }
    each = " + ".join(f"{name} {peer.seconds:.0f} s" for name, peer in peers.items())
    report("Build", f"{ours.seconds:.0f} s / {each}", ours.seconds / sum(it.seconds for it in peers.values()), 1)


def race(work: str, ours: Command, target: float, peer: Command, before: Callable[[], object] = lambda: 0) -> None:
    """Medians of runs that take turns, after one to warm up."""
    rounds = []
    for _ in range(1 + RUNS):
        before()
        rounds.append((run(ours), run(peer)))
    own, other = (statistics.median(it.seconds for it in side) for side in zip(*rounds[1:], strict=True))
    lines = [it.output.count(b"\n") for it in rounds[0]]
    if ours[3] == "search" and peer[0] == "rg" and lines[0] != lines[1]:
        sys.exit(f"bench: {work}: Inquest found {lines[0]} lines, and ripgrep {lines[1]}")
    report(work, f"{own * 1000:.1f} ms / {peer[0]} {other * 1000:.1f} ms", own / other, target)


def queries() -> None:
    searches = [
        ("Rare literal", "tcp_mtu_probe", 1 / 25),
        ("Rare regex", r"ext4_mb_\w+_group_pa\(", 1 / 25),
        ("Common literal, all lines", "spin_lock_irqsave", 1 / 3),
        ("Regex with no usable trigram", r"[a-z]{3}[0-9]{9}[g-z]", 1.5),
    ]
    for work, pattern, target in searches:
        ours = inquest("search", "--regex", "--limit", "0", pattern)
        race(work, ours, target, [*RIPGREP, pattern])
        if work.startswith("Rare"):
            race(work, ours, 1, ["csearch", "-i", "-n", pattern])
    # The quickest pass that ripgrep makes: one rare literal.
    one_pass = [*RIPGREP, "tcp_mtu_probe"]
    race("Multisect of five common terms", inquest("multisect", "lock;timer;queue;packet;retry"), 1 / 5, one_pass)
    race("find", inquest("find", "how are dirty pages written back to disk"), 1 / 5, one_pass)
    race("callers", inquest("callers", "tcp_write_xmit"), 1 / 25, one_pass)
    race("extract", inquest("extract", "tcp_write_xmit"), 1 / 25, one_pass)
    race("claim search", inquest("claim", "search", CLAIM), 1, one_pass)
    race("claim chart", inquest("claim", "chart", CLAIM), 15, one_pass)


def update() -> None:
    file = KERNEL / "net/ipv4/tcp_output.c"
    original = file.read_bytes()
    try:
        race(
            "Update after changing one file",
            inquest("index"),
            2,
            [*RIPGREP, "tcp_mtu_probe"],
            lambda: file.write_bytes(original + f"/* {time.time_ns()} */\n".encode()),
        )
    finally:
        file.write_bytes(original)


def parsers() -> None:
    """On one thread. Inquest's time takes in starting each instance and extracting the outline; the peer only parses."""
    files = files_in(KERNEL)
    for language, ending, stride in (("c", ".c", 60), ("python", ".py", 1), ("rust", ".rs", 1)):
        tree = sample(language, [file for file in files if file.suffix == ending][::stride])
        texts = [file.read_bytes() for file in files_in(tree)]
        parser = tree_sitter.Parser(tree_sitter.Language(importlib.import_module(f"tree_sitter_{language}").language()))
        command = inquest("--json", "--embedder", "none", "index", "--force", tree, index=language)
        ours, native = [], []
        for _ in range(4):
            ours.append(json.loads(run(command, RAYON_NUM_THREADS="1").output)["parsing_seconds"])
            began = time.perf_counter()
            for text in texts:
                parser.parse(text)
            native.append(time.perf_counter() - began)
        own, other = statistics.median(ours[1:]), statistics.median(native[1:])
        figures = f"{size(tree) / 1e6:.1f} MB: {own:.2f} s / native tree-sitter {other:.2f} s"
        report(f"Parser in the sandbox, {language}", figures, own / other, 1.3)


fetch()
print("| Work | Inquest / peer | Ratio | At most | |\n| --- | --- | --- | --- | --- |")
for part in (build, queries, update, parsers):
    if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
        part()
