#!/bin/sh
# Runs where vcan0 and vcan1 exist, and leaves what each step printed in NAME.out of the working directory.
# Usage: socketcan.sh DRIVEKIT DICTIONARY
set -u
drivekit=$1 dictionary=$2
PATH=$PATH:/usr/sbin:/sbin

step() {
    name=$1
    shift
    "$drivekit" "$@" --node 5 --timeout 20000 >"$name.out" 2>&1
    echo "status $?" >>"$name.out"
}

wait_for() {
    until grep -qs "$1" "$2"; do sleep 0.05; done
}

candump -L vcan0 >candump.out &
witness=$!
"$drivekit" sim "$dictionary" --bus socketcan:vcan0 --node 5 2>sim.out &
simulator=$!
wait_for simulating sim.out
until grep -qs '7FF#' candump.out; do
    cansend vcan0 7FF#
    sleep 0.05
done

step write write "$dictionary" torque=-12.5 --bus socketcan:vcan0
step refused write "$dictionary" torque=80.1 --bus socketcan:vcan0
step read read "$dictionary" torque --bus socketcan:vcan0
kill $simulator
wait $simulator

# Now can-utils plays the drive.
step answered read "$dictionary" 0x6041,0 --bus socketcan:vcan0 &
wait_for 605#40416000 candump.out
cansend vcan0 00000585#4B41600001000000
cansend vcan0 585#4B41600037020000
wait $!
step lost write "$dictionary" torque=1 --bus socketcan:vcan0 &
wait_for 605#2B7160000A candump.out
kill $witness
ip link set vcan0 down
wait $!

ip link add vcan2 type vcan && ip link set vcan2 up
step bus_off read "$dictionary" torque --bus socketcan:vcan2 --trace &
wait_for 605# bus_off.out
cansend vcan2 20000040#0000000000000000
wait $!
step unplugged read "$dictionary" torque --bus socketcan:vcan2 --trace &
wait_for 605# unplugged.out
ip link delete vcan2
wait $!

step down read "$dictionary" torque --bus socketcan:vcan0
step absent read "$dictionary" torque --bus socketcan:vcan7
step other read "$dictionary" torque --bus socketcan:lo
wait
rmmod can_raw
step kernel read "$dictionary" torque --bus socketcan:vcan1
