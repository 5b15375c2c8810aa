#!/usr/bin/env python3
"""Runs clang-tidy in parallel, on the source files that have not passed it before.

A pass is remembered outside the checkout, under a hash of the file, the project headers that it
includes, its flags, the configuration and clang-tidy's version. No part of the hash depends on
where the checkout is, so a fresh clone checks only what has changed.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lqgame" / "clang-tidy"
INCLUDE = re.compile(rb'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)

# A file that the build does not compile, such as a plugin template, borrows this file's flags.
STAND_IN = ROOT / "tests" / "support" / "paths.cpp"


def read_flags(database: Path) -> dict[Path, list[str]]:
    """The flags that bear on what each file means: no output, optimisation or warnings."""
    flags: dict[Path, list[str]] = {}
    for entry in json.loads(database.read_text()):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        meaningful = ("-D", "-U", "-I", "-isystem", "-std=", "-m")
        flags.setdefault(Path(entry["file"]), [w for w in words if w.startswith(meaningful)])
    return flags


def with_project_headers(source: Path, flags: list[str]) -> set[Path]:
    """The source, and every file of the checkout that it might include, at any depth."""
    folders = [Path(flag[2:]) for flag in flags if flag.startswith("-I")]
    found, unread = {source}, [source]
    while unread:
        file = unread.pop()
        for name in INCLUDE.findall(file.read_bytes()):
            for folder in [file.parent, *folders]:
                header = (folder / name.decode()).resolve()
                if header not in found and header.is_relative_to(ROOT) and header.is_file():
                    found.add(header)
                    unread.append(header)
    return found


def stamp(source: Path, flags: list[str], version: str) -> Path:
    """The file whose existence records a pass."""
    configurations = {folder / ".clang-tidy" for folder in source.parents
                      if folder.is_relative_to(ROOT) and (folder / ".clang-tidy").exists()}
    digest = hashlib.sha256(repr([version, source, flags]).replace(str(ROOT), "").encode())
    for file in sorted(with_project_headers(source, flags) | configurations):
        digest.update(bytes(file.relative_to(ROOT)) + hashlib.sha256(file.read_bytes()).digest())
    return CACHE / digest.hexdigest()


def check(source: Path, flags: list[str], passed: Path) -> bool:
    run = subprocess.run(["clang-tidy", "--quiet", str(source), "--", *flags], text=True,
                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if run.returncode != 0:
        print(f"{source.relative_to(ROOT)}:\n{run.stdout}", flush=True)
        return False
    try:
        CACHE.mkdir(parents=True, exist_ok=True)
        passed.touch()
    except OSError:
        pass  # The next run is only slower.
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("database", type=Path, help="compile_commands.json")
    parser.add_argument("files", type=Path, nargs="+", help="a header is checked where included")
    arguments = parser.parse_args()

    all_flags = read_flags(arguments.database)
    about = subprocess.check_output(["clang-tidy", "--version"], text=True)
    version = " ".join(re.findall(r"version \S+", about))
    sources = [file.resolve() for file in arguments.files if file.suffix == ".cpp"]
    work = []
    for source in sorted(sources, key=lambda file: -file.stat().st_size):
        flags = all_flags.get(source, all_flags[STAND_IN])
        if not (passed := stamp(source, flags, version)).exists():
            work.append((source, flags, passed))

    print(f"{len(work)} of {len(sources)} source files have not passed before", flush=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        verdicts = list(pool.map(lambda job: check(*job), work))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
