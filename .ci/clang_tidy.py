#!/usr/bin/env python3
"""Runs clang-tidy in parallel, on the source files that have not passed it before.

Most of its time goes into Eigen's headers, so the files of one target are checked in batches, each
as one translation unit. A batch that does not compile as one is checked file by file.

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
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
CONFIGURATION = ROOT / ".clang-tidy"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lqgame" / "clang-tidy"
INCLUDE = re.compile(rb'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
BATCH_SIZE = 20

# A file that the build does not compile, such as a plugin template, borrows this file's flags.
STAND_IN = ROOT / "tests" / "support" / "paths.cpp"


class Recipe(NamedTuple):
    """How a file is compiled. The flags are those that bear on what it means."""
    target: str
    flags: tuple[str, ...]


class Job(NamedTuple):
    sources: list[Path]
    flags: tuple[str, ...]


def read_recipes(database: Path) -> dict[Path, Recipe]:
    recipes: dict[Path, Recipe] = {}
    for entry in json.loads(database.read_text()):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        meaningful = ("-D", "-U", "-I", "-isystem", "-std=", "-mavx", "-mfma")
        target = words[words.index("-o") + 1].partition(".dir/")[0]
        flags = tuple(word for word in words if word.startswith(meaningful))
        recipes.setdefault(Path(entry["file"]), Recipe(target, flags))
    return recipes


def with_project_headers(source: Path, flags: tuple[str, ...]) -> set[Path]:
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


def stamp(source: Path, flags: tuple[str, ...], version: str) -> Path:
    """The file whose existence records a pass."""
    digest = hashlib.sha256(repr([version, source, flags]).replace(str(ROOT), "").encode())
    for file in sorted(with_project_headers(source, flags) | {CONFIGURATION}):
        digest.update(bytes(file.relative_to(ROOT)) + hashlib.sha256(file.read_bytes()).digest())
    return CACHE / digest.hexdigest()


def remember(passed: Path) -> None:
    try:
        CACHE.mkdir(parents=True, exist_ok=True)
        passed.touch()
    except OSError:
        pass  # The next run is only slower.


def plan(recipes: dict[Path, Recipe]) -> list[Job]:
    """The longest jobs first. A plugin's file goes alone, since all use the same private names."""
    groups: dict[Recipe, list[Path]] = {}
    for source, recipe in sorted(recipes.items()):
        if b"\nLQGAME_REGISTER_PLUGIN(" in source.read_bytes():
            recipe = recipe._replace(target=str(source))
        groups.setdefault(recipe, []).append(source)
    jobs = []
    for recipe, sources in groups.items():
        count = -(-len(sources) // BATCH_SIZE)
        jobs += [Job(sources[i::count], recipe.flags) for i in range(count)]
    return sorted(jobs, key=lambda job: -sum(file.stat().st_size for file in job.sources))


def check(job: Job) -> list[Path]:
    """Prints any findings, and returns the sources that are known to have none."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as batch:
        batch.writelines(f'#include "{source}"  // NOLINT\n' for source in job.sources)
        batch.flush()
        alone = len(job.sources) == 1
        run = subprocess.run(["clang-tidy", "--quiet", f"--config-file={CONFIGURATION}",
                              str(job.sources[0]) if alone else batch.name, "--", *job.flags],
                             text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if run.returncode == 0:
        return job.sources
    error = re.search(r".*\[clang-diagnostic-error\]", run.stdout)
    if error and not alone:
        print(f"Checking {len(job.sources)} files one by one, since together: {error[0]}",
              flush=True)
        return [file for source in job.sources for file in check(Job([source], job.flags))]
    print(run.stdout, flush=True)
    return []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("database", type=Path, help="compile_commands.json")
    parser.add_argument("files", type=Path, nargs="+", help="a header is checked where included")
    arguments = parser.parse_args()

    known = read_recipes(arguments.database)
    about = subprocess.check_output(["clang-tidy", "--version"], text=True)
    version = " ".join(re.findall(r"version \S+", about))
    sources = [file.resolve() for file in arguments.files if file.suffix == ".cpp"]
    recipes = {source: known.get(source, known[STAND_IN]._replace(target=str(source)))
               for source in sources}
    stamps = {source: stamp(source, recipe.flags, version) for source, recipe in recipes.items()}
    pending = {source: recipes[source] for source in sources if not stamps[source].exists()}
    print(f"{len(pending)} of {len(sources)} source files have not passed before", flush=True)

    with ThreadPoolExecutor(arguments.jobs) as pool:
        for passed in pool.map(check, plan(pending)):
            for source in passed:
                remember(stamps[source])
                del pending[source]
    return 1 if pending else 0


if __name__ == "__main__":
    sys.exit(main())
