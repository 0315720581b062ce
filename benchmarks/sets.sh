#!/bin/sh
# The tables of docs/benchmarks.md, as Markdown on standard output: immediate, greedy and search on the
# course set and some generated presets, with lower bounds. It takes about two minutes on two cores.
#
#     benchmarks/sets.sh DATA [WORK]
#
# DATA holds roadef/course. WORK keeps the instances and the results; with the same WORK a stopped
# run resumes. GARE names the command, and PERCENT scales every time limit.
set -eu

if [ $# -lt 1 ] || [ ! -d "$1/roadef/course" ]; then
    echo "usage: $0 DATA [WORK], where DATA holds roadef/course" >&2
    exit 2
fi
data=$1
work=${2:-$(mktemp -d)}
GARE=${GARE:-$(dirname "$0")/../run.sh}

seconds() {
    awk "BEGIN { print $1 * ${PERCENT:-100} / 100 }"
}

# bench NAME SECONDS SEEDS INSTANCE_OR_SET: one core a run. Only the search has a seed.
bench() {
    "$GARE" bench "$4" -o "$work/$1" -t "$(seconds "$2")" --methods search --seeds "$3" --bound >/dev/null
    "$GARE" bench "$4" -o "$work/$1" -t "$(seconds "$2")" --methods immediate,greedy >/dev/null
    printf '### %s, %s s a run\n\n' "$1" "$(seconds "$2")"
    "$GARE" compare "$work/$1" --format markdown --table instances --table sets --plot "$work/$1.html"
    echo
}

for preset in day synthetic-2 synthetic-7 synthetic-12; do
    "$GARE" generate -o "$work/instances/generated/$preset" --preset "$preset" --seed 1 --force >&2
done

bench course 4 1 "$data/roadef/course"
bench generated 15 1 "$work/instances/generated"
echo "results and plots are in $work" >&2
