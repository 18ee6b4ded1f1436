"""Packs a built Inquest as a tarball and a Debian package, or an exe as a zip. Usage: dist.py BINARY FOLDER [MODEL...]"""

import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense)([-._].*)?", re.IGNORECASE)
MODELS_NOTE = """\
Inquest finds the models in this folder by name.

- A Model2Vec folder named `wordllama` is the default embedder.
- For a GGUF language model, run: inquest config model NAME.gguf

Each model has its own licence. `inquest doctor` tries the models that are set.
"""
WINDOWS_NOTE = """\
Inquest needs no installing. In PowerShell or the Command Prompt, change to this folder and run:

    .\\inquest doctor

Put models in the folder `models`. To keep indexes and settings here too, as on a USB stick, make a folder
named `inquest-data` beside inquest.exe. docs\\windows.md says more, and docs\\guide.md shows the way to a chart.
"""
# The libraries that every Windows 10 has. MinGW's own are linked into the exe.
WINDOWS_LIBRARIES = re.compile(
    r"(advapi32|bcrypt|bcryptprimitives|combase|crypt32|kernel32|msvcrt|ntdll|ole32|oleaut32|psapi|shell32|user32"
    r"|userenv|ws2_32|api-ms-win-core-.*)\.dll",
    re.IGNORECASE,
)
MINGW_LICENCES = [Path("/usr/share/doc", name, "copyright") for name in ("mingw-w64-common", "gcc-mingw-w64-base")]


def output(*command: str | Path, folder: Path = ROOT) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_packages(workspace: Path, target: str, only: str | None) -> list[dict[str, Any]]:
    """The packages of others that a workspace's products depend on, leaving out those for tests and build scripts."""
    command = ("cargo", "metadata", "--locked", "--format-version=1", f"--filter-platform={target}")
    metadata = json.loads(output(*command, folder=workspace))
    packages = {package["id"]: package for package in metadata["packages"]}
    edges = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    pending = [it for it in metadata["workspace_default_members"] if only in (None, packages[it]["name"])]
    reached = set()
    while pending:
        if (package := pending.pop()) not in reached:
            reached.add(package)
            pending += [it["pkg"] for it in edges[package] if any(kind["kind"] is None for kind in it["dep_kinds"])]
    return [packages[it] for it in reached if packages[it]["source"]]


def third_party(target: str) -> str:
    packages = linked_packages(ROOT, target, "inquest") + linked_packages(
        ROOT / "plugins", "wasm32-unknown-unknown", None
    )
    lines = []
    users = defaultdict(list)
    for name, package in sorted({f"{it['name']} {it['version']}": it for it in packages}.items()):
        # Vendored C libraries and fonts keep their licences further down.
        files = Path(package["manifest_path"]).parent.rglob("*")
        found = sorted(it for it in files if LICENCE_FILE.fullmatch(it.name) and it.is_file() and it.suffix != ".rs")
        for text in dict.fromkeys(file.read_text(errors="replace").strip() for file in found):
            users[text].append(name)
        absent = "" if found else f" (it ships no licence file; by {', '.join(package['authors']) or 'its authors'})"
        lines.append(f"{name}: {package['license'] or 'see below'}; {package['repository'] or 'no address'}{absent}")
    opening = "Inquest holds Rust's standard library (MIT OR Apache-2.0) and code from the packages below.\n\n"
    texts = (f"\n\n{'=' * 80}\n{', '.join(names)}\n{'=' * 80}\n{text}" for text, names in users.items())
    return opening + "\n".join(lines) + "".join(texts) + "\n"


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def copy(source: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (shutil.copytree if source.is_dir() else shutil.copy)(source, folder / source.name)


def checksums(folder: Path, files: list[Path], algorithm: str = "sha256") -> str:
    return "".join(f"{hashlib.new(algorithm, it.read_bytes()).hexdigest()}  {it.relative_to(folder)}\n" for it in files)


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def lay_out(prefix: Path, binary: Path, models: list[Path]) -> None:
    share = prefix / "share"
    copy(binary, prefix / "bin")
    for name in ("README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"):
        copy(ROOT / name, share / "doc/inquest")
    for name in ("relay", "claims"):
        copy(ROOT / "fixtures" / name, share / "doc/inquest/fixtures")
    write(share / "doc/inquest/THIRD-PARTY.txt", third_party(output("rustc", "--print", "host-tuple").strip()))
    shutil.copytree(ROOT / "scripts", share / "inquest/recipes")
    write(share / "inquest/models/README.txt", MODELS_NOTE)
    for model in models:
        copy(model, share / "inquest/models")
    write(share / "man/man1/inquest.1", output(binary, "man"))
    write(share / "bash-completion/completions/inquest", output(binary, "completions", "bash"))
    write(share / "zsh/vendor-completions/_inquest", output(binary, "completions", "zsh"))
    write(share / "fish/vendor_completions.d/inquest.fish", output(binary, "completions", "fish"))
    for path in prefix.rglob("*"):
        path.chmod(0o755 if path.is_dir() or path.parent == prefix / "bin" else 0o644)


def pack_debian(stage: Path, version: str, folder: Path) -> Path:
    architecture = output("dpkg", "--print-architecture").strip()
    write(stage.parent / "debian/control", "")
    needs = output("dpkg-shlibdeps", "-O", stage / "usr/bin/inquest", folder=stage.parent).strip().split("=", 1)[1]
    files = files_in(stage)
    fields = {
        "Package": "inquest",
        "Version": version,
        "Architecture": architecture,
        "Maintainer": "The Inquest project",
        "Installed-Size": sum(file.stat().st_size for file in files) // 1024,
        "Depends": needs,
        "Section": "devel",
        "Priority": "optional",
        "Description": "air-gapped source-code examiner\n Finds the functions that do what a patent claim describes.",
    }
    write(stage / "DEBIAN/md5sums", checksums(stage, files, "md5"))
    write(stage / "DEBIAN/control", "".join(f"{name}: {value}\n" for name, value in fields.items()))
    package = folder / f"inquest_{version}_{architecture}.deb"
    output("dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", stage, package)
    return package


def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "root", "root"
    return member


def pack_unix(binary: Path, folder: Path, models: list[Path], scratch: Path) -> None:
    version = output(binary, "--version").split()[-1]
    name = f"inquest-{version}-{platform.system().lower()}-{platform.machine()}"
    prefix = scratch / "stage/usr"
    lay_out(prefix, binary, models)
    if shutil.which("dpkg-deb"):
        print(pack_debian(prefix.parent, version, folder))
    write(prefix / "SHA256SUMS", checksums(prefix, files_in(prefix)))
    with tarfile.open(folder / f"{name}.tar.gz", "w:gz", compresslevel=6) as tarball:
        tarball.add(prefix, name, filter=anonymous)
    print(tarball.name)


def pack_windows(binary: Path, folder: Path, models: list[Path], scratch: Path) -> None:
    imported = re.findall(r"DLL Name: (\S+)", output("x86_64-w64-mingw32-objdump", "--private-headers", binary))
    if lacking := [name for name in imported if not WINDOWS_LIBRARIES.fullmatch(name)]:
        sys.exit(f"dist: {binary.name} needs {', '.join(lacking)}, which Windows may lack")
    version = output("cargo", "pkgid", "inquest").strip().split("#")[-1]
    top = scratch / f"inquest-{version}-windows-x86_64"
    for source in (binary, *(ROOT / name for name in ("README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"))):
        copy(source, top)
    output("x86_64-w64-mingw32-strip", top / binary.name)
    for name in ("relay", "claims"):
        copy(ROOT / "fixtures" / name, top / "fixtures")
    shutil.copytree(ROOT / "scripts", top / "recipes")
    runtime = "\nIt also holds the run-time libraries of MinGW-w64 and GCC, the latter under its exception.\n\n"
    runtime += "\n".join(path.read_text() for path in MINGW_LICENCES if path.exists())
    write(top / "THIRD-PARTY.txt", third_party("x86_64-pc-windows-gnu") + runtime)
    write(top / "START-HERE.txt", WINDOWS_NOTE)
    write(top / "models/README.txt", MODELS_NOTE)
    for model in models:
        copy(model, top / "models")
    write(top / "SHA256SUMS", checksums(top, files_in(top)))
    print(shutil.make_archive(str(folder / top.name), "zip", scratch, top.name))


def main(binary: Path, folder: Path, *models: Path) -> None:
    if absent := [str(path) for path in (binary, *models) if not path.exists()]:
        sys.exit(f"dist: there is no {', '.join(absent)}")
    os.umask(0o022)
    folder.mkdir(parents=True, exist_ok=True)
    pack = pack_windows if binary.suffix == ".exe" else pack_unix
    with tempfile.TemporaryDirectory() as scratch:
        pack(binary, folder, list(models), Path(scratch))
    write(folder / "SHA256SUMS", checksums(folder, sorted(folder.glob("inquest[-_]*.*"))))


if len(sys.argv) < 3:
    sys.exit(__doc__)
main(*(Path(argument).absolute() for argument in sys.argv[1:]))
