#!/bin/sh
# ./run.sh            solve and check the bundled example
# ./run.sh test ...   run the tests
# ./run.sh lint       run ruff, mypy and import-linter
# ./run.sh ARGS       run `gare ARGS`, or `challengeSNCF ARGS` if they start with one of the competition's flags
# A private environment in .venv is set up when it is missing or stale. PYTHON chooses the interpreter.
set -eu

root=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || echo "$0")")" && pwd)
venv=$root/.venv

fail() {
    echo "run.sh: $1" >&2
    exit 2
}

# Whether the stamp $1 was made in this folder, and after every file that the rest of the arguments find.
is_fresh() {
    stamp=$venv/$1.stamp
    shift
    [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$root" ] && [ -z "$(find "$@" -newer "$stamp" | head -n 1)" ]
}

pip_install() {
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$@" >"$venv/pip.log" 2>&1 || {
        cat "$venv/pip.log" >&2
        fail "pip could not install what gare needs"
    }
}

make_environment() {
    for python in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11}; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "run.sh: setting up $venv" >&2
            "$python" -m venv --clear "$venv" >&2 || fail "$python cannot make a virtual environment (is python3-venv installed?)"
            echo "$root" >"$venv/environment.stamp"
            return
        fi
    done
    fail "gare needs Python 3.11 or later, and found $("${PYTHON:-python3}" --version 2>&1 || true). Set PYTHON to a newer one."
}

build_is_fresh() {
    is_fresh build "$root/pyproject.toml" "$root/setup.py" "$root/join_core.py" || return 1
    # Only the modules with a .pxd are compiled; the others run from the source as it is.
    [ -z "$(find "$root/src" \( -name '*.py' -o -name '*.pxd' \) -newer "$venv/build.stamp" \
        -exec sh -c 'for file; do [ ! -f "${file%.*}.pxd" ] || echo stale; done' sh {} +)" ]
}

set_up() {
    { [ -x "$venv/bin/python" ] && is_fresh environment "$venv/pyvenv.cfg"; } || make_environment
    if ! build_is_fresh; then
        echo "run.sh: installing and compiling gare; this takes a minute or two" >&2
        find "$root/src" -name '*.so' -exec rm -f {} +
        pip_install --editable "$root"
        "$venv/bin/python" -m compileall -q "$root/src" >&2 || true
        echo "$root" >"$venv/build.stamp"
    fi
}

# Install an extra's packages without building gare again.
add_extra() {
    is_fresh "$1" "$root/pyproject.toml" && return
    echo "run.sh: installing the $1 tools" >&2
    "$venv/bin/python" -c 'import sys, tomllib
print(*tomllib.load(open(sys.argv[1], "rb"))["project"]["optional-dependencies"][sys.argv[2]], sep="\n")' \
        "$root/pyproject.toml" "$1" >"$venv/$1.txt"
    pip_install --requirement "$venv/$1.txt"
    echo "$root" >"$venv/$1.stamp"
}

set_up
case ${1-} in
"")
    plan=$venv/example-plan.csv
    "$venv/bin/python" -P -m gare solve "$root/instances/day" -o "$plan" -t 10 >/dev/null
    echo "run.sh: checking $plan" >&2
    exec "$venv/bin/python" -P -m gare check "$root/instances/day" "$plan"
    ;;
test)
    shift
    add_extra cluster
    add_extra survey
    add_extra test
    cd "$root"
    exec "$venv/bin/python" -m pytest -q -n auto "$@"
    ;;
lint)
    add_extra cluster
    add_extra survey
    add_extra lint
    cd "$root"
    "$venv/bin/python" -m ruff check .
    "$venv/bin/python" -m ruff format --check .
    "$venv/bin/python" -m mypy
    exec "$venv/bin/lint-imports" --no-cache
    ;;
survey)
    add_extra survey
    exec "$venv/bin/python" -P -m gare "$@"
    ;;
challengeSNCF)
    shift
    exec "$venv/bin/python" -P -m gare.cli.challenge "$@"
    ;;
-t | -p | -o | -s | -name) exec "$venv/bin/python" -P -m gare.cli.challenge "$@" ;;
*) exec "$venv/bin/python" -P -m gare "$@" ;;
esac
