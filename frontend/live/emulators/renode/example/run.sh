#!/bin/sh
# Builds the example's firmware, runs it in Renode against an IS31FL3731, and draws the LEDs. It fails on a finding.
# Needs arm-none-eabi-gcc, renode and is31sim on the PATH. Arguments go to the compiler: try -DFORGET_TO_WAKE.
set -eu
example=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT
trap 'exit 1' INT TERM HUP
cd "$work"

arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -ffreestanding -nostdlib -T "$example/firmware/cortex_m.ld" \
    "$example"/firmware/*.c "$@" -lgcc -o firmware.elf

# The server prints one line once it listens.
mkfifo ready
is31sim serve --board adafruit-16x9 --listen unix:leds.socket --save run.trace >ready &
server=$!
read -r _ <ready

# conda-forge's Renode does not find its own platform files.
platforms=$(dirname "$(command -v renode)")/../share/renode-cli
[ ! -d "$platforms" ] || ln -s "$platforms/platforms" .

# Renode's status is 0 even after an error, so the script's last line is the sign of success.
renode --disable-gui --console --plain -e "include '$example/example.resc'; quit" </dev/null | tee renode.log

kill "$server"
wait "$server" || true
server=
is31sim frame run.trace
grep -q 'Script: example passed' renode.log
