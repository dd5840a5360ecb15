# Sourced by the scripts beside it, which set $root to the checkout.
#
# `prepare [EXTRA]` sets $python to an interpreter with the project installed: $CATALOG_PYTHON if that is set, else
# that of .venv, which is made on first use and brought up to date when pyproject.toml changes.

find_python() {
    for candidate in python3 python python3.14 python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "catalog: Python 3.11 or later is needed, and none is on the PATH" >&2
    return 2
}

prepare() {
    if [ -n "${CATALOG_PYTHON:-}" ]; then
        python=$CATALOG_PYTHON
        return
    fi
    python=$root/.venv/bin/python
    stamp=$root/.venv/installed-${1:-base}
    # The path is part of the state because an editable install breaks when the checkout moves.
    state="$root $(cksum <"$root/pyproject.toml")"
    if [ -x "$python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$state" ]; then
        return
    fi
    echo "Setting up $root/.venv${1:+ with the $1 extra}" >&2
    if ! "$python" -m pip --version >/dev/null 2>&1; then
        system_python=$(find_python)
        "$system_python" -m venv "$root/.venv" >&2
    fi
    (cd "$root" && "$python" -m pip install --quiet --disable-pip-version-check --editable ".${1:+[$1]}" >&2 </dev/null)
    echo "$state" >"$root/.venv/installed-base"
    echo "$state" >"$stamp"
}
