#!/bin/sh
# The main job on the built-in simulator. DRIVEKIT names the program; `make demo` sets it.
set -eu

program=$(command -v "${DRIVEKIT:-drivekit}") || { echo 'demo: no drivekit found; run "make demo"' >&2; exit 1; }
case $program in /*) ;; *) program=$PWD/$program ;; esac
examples=$(dirname "$0")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
trap 'exit 130' HUP INT TERM
cp "$examples/inverter.xml" "$examples/ramp.lua" "$folder"
cd "$folder"

# step STATUS COMMENT ARGUMENT...
step() {
    expected=$1
    printf '\n# %s\n' "$2"
    shift 2
    printf '$ drivekit %s\n' "$*"
    status=0
    "$program" "$@" 2>&1 || status=$?
    if [ "$status" -ne "$expected" ]; then
        echo "demo: that ended with status $status instead of $expected" >&2
        exit 1
    fi
}

step 0 'Check a description.' check inverter.xml --strict
step 0 'Compile it to a dictionary.' compile inverter.xml -o inverter.dkd
step 0 'List its menus.' list inverter.dkd
step 0 'Read in engineering units: the drive holds 42, in steps of 0.1 A.' \
    read inverter.dkd rated_current status --bus sim
step 0 'Write 5.5 A, which is 55 (0x37) on the wire. The limit depends on the rated current, so that is read first.' \
    write inverter.dkd current_limit=5.5 --bus sim --trace
step 1 'A value outside the limits is refused, and nothing is sent.' \
    write inverter.dkd speed_setpoint=3001 --bus sim --trace
step 0 'Run a Lua script.' run inverter.dkd ramp.lua --bus sim -- 1500
