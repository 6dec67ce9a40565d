"""Set up .venv, then run the site or its checks. Needs Python 3.11 or later and nothing else.

Usage: python3 scripts/dev.py COMMAND [OPTIONS]

  serve           start the site; options go to `ecomarpol serve`
  test            run the tests; --quick leaves out the browser, process and fuzz tests, and
                  other options go to pytest
  prepare         only install what the tests need
  lint            run ruff, mypy, import-linter, eslint and tsc
  translate       update the catalogues in translations/, and list what is untranslated
  check-install   install a wheel and a git URL elsewhere, and use both offline
  pin             rewrite constraints.txt; options go to `uv pip compile`, such as --upgrade
"""

import os
import subprocess
import sys

from devtools.chromium import find_or_install_chromium
from devtools.environment import PYTHON, ROOT, ensure_environment, run_module
from devtools.install_check import check_installs
from devtools.lint import failed_linters
from devtools.node import ensure_node_modules

OLDEST_PYTHON = (3, 11)
# Even to collect the browser's tests takes node_modules.
QUICK_OPTIONS = ["-m", "not (browser or process or fuzz)", f"--ignore={ROOT / 'tests' / 'browser'}"]


def serve(options: list[str]) -> None:
    ensure_environment(with_dev_tools=False)
    command = [str(PYTHON.with_name("ecomarpol")), "serve", *options]
    if os.name == "posix":
        os.execv(command[0], command)  # so that a signal to this process stops the site
    subprocess.run(command, check=True)


def prepare(_options: list[str]) -> None:
    ensure_environment()
    ensure_node_modules()
    os.environ["ECOMARPOL_CHROMIUM"] = find_or_install_chromium()


def test(options: list[str]) -> None:
    if "--quick" in options:
        ensure_environment()
        options = [*QUICK_OPTIONS, *(one for one in options if one != "--quick")]
    else:
        prepare([])
    # The tests start many processes, and each would compile the libraries again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    run_module("pytest", "--numprocesses=2", "--dist=loadfile", *options)


def lint(_options: list[str]) -> None:
    ensure_environment()
    if failed := failed_linters():
        sys.exit(f"Failed: {', '.join(failed)}")


def translate(_options: list[str]) -> None:
    ensure_environment()
    subprocess.run([PYTHON, ROOT / "scripts" / "translate.py"], check=True)


def check_install(_options: list[str]) -> None:
    ensure_environment()
    check_installs()


def pin(options: list[str]) -> None:
    ensure_environment()
    run_module("pip", "install", "--quiet", "uv")  # pip cannot resolve for other systems
    run_module(
        *("uv", "pip", "compile", "pyproject.toml", "--all-extras", "--quiet", "--no-annotate"),
        *("--universal", "--fork-strategy=fewest", "--python-version=3.11"),
        "--custom-compile-command=python3 scripts/dev.py pin",
        f"--output-file={ROOT / 'constraints.txt'}",
        *options,
    )


COMMANDS = {
    "serve": serve,
    "test": test,
    "prepare": prepare,
    "lint": lint,
    "translate": translate,
    "check-install": check_install,
    "pin": pin,
}


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"ecomarpol needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if not arguments or arguments[0] not in COMMANDS:
        print(__doc__)
        sys.exit(0 if arguments in (["-h"], ["--help"]) else 2)
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    try:
        COMMANDS[arguments[0]](arguments[1:])
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)  # the program has already said why
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(sys.argv[1:])
