#!/bin/sh
# Runs a command where the SocketCAN interfaces vcan0 and vcan1 exist, on a host whose kernel has no CAN.
# It boots Debian's user-mode kernel as a plain process on the host's file system, with no network but its
# own loopback. Output and exit status are the command's. Boot takes about 3 s and system calls are slow
# inside: use it for correctness, not for timing. AddressSanitizer builds do not run there.
# Needs: user-mode-linux kmod iproute2.   Usage: with_vcan.sh COMMAND [ARG...]   Limit: WITH_VCAN_SECONDS (120).
set -eu
[ $# -gt 0 ] || { echo "usage: with_vcan.sh COMMAND [ARG...]" >&2; exit 2; }
command -v linux.uml >/dev/null || { echo "with_vcan.sh: install user-mode-linux, kmod and iproute2" >&2; exit 2; }

quote() { printf "'%s' " "$(printf %s "$1" | sed "s/'/'\\\\''/g")"; }

dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
{
	cat <<-'SETUP'
	#!/bin/sh
	PATH=/usr/sbin:/usr/bin:/sbin:/bin
	mount -t proc proc /proc
	mount -t sysfs sysfs /sys
	mount -t devtmpfs devtmpfs /dev 2>/dev/null
	mkdir -p /dev/pts && mount -t devpts devpts /dev/pts
	[ -e /dev/fd ] || ln -s /proc/self/fd /dev/fd
	for module in net/can/can net/can/can-raw drivers/net/can/dev/can-dev drivers/net/can/vcan; do
	insmod "/usr/lib/uml/modules/$(uname -r)/kernel/$module.ko"
	done
	ip link set lo up
	for link in vcan0 vcan1; do ip link add $link type vcan && ip link set $link up; done
	SETUP
	printf 'export PATH=%s\ncd %s\n' "$(quote "$PATH")" "$(quote "$PWD")"
	for word; do quote "$word"; done
	printf '</dev/null >%s 2>%s\n' "$(quote "$dir/out")" "$(quote "$dir/err")"
	printf 'echo $? >%s\nsync\necho o >/proc/sysrq-trigger\nsleep 10\n' "$(quote "$dir/status")"
} >"$dir/init"
chmod +x "$dir/init"

timeout "${WITH_VCAN_SECONDS:-120}" linux.uml mem=512M root=/dev/root rootfstype=hostfs rw init="$dir/init" \
	con=null con0=null,fd:1 uml_dir="$dir" quiet </dev/null >"$dir/console" 2>&1 || true

[ ! -f "$dir/out" ] || { cat "$dir/out"; cat "$dir/err" >&2; }
[ -s "$dir/status" ] || { echo "with_vcan.sh: the command did not finish" >&2; tail -5 "$dir/console" >&2; exit 125; }
exit "$(cat "$dir/status")"
