#!/bin/sh
# Where the time of pulses.json goes: samples of the program counter, sorted by source folder.
set -eu
. "$(dirname "$0")/support/timing.sh"

pulses 200 >"$work/long.json"
sampler=$(program sampler.so)
LD_PRELOAD=$sampler "$packsim" run "$work/long.json" --no-fork --quiet 3>"$work/samples" >"$work/output"

od -An -v -w8 -t x8 "$work/samples" | sort | uniq -c >"$work/counts"
awk '{ print $2 }' "$work/counts" | addr2line -e "$packsim" | paste "$work/counts" - | awk '
    {
        part = "runner: clock, judge and board calls"
        if ($2 ~ /^0*1$/) part = "firmware"
        else if ($2 ~ /^0*$/) part = "C library"
        else if ($3 ~ /^\?/) part = "unknown: build with -g"
        else if ($3 ~ /models\/afe\/|bench\/sensing\/|host\/calls_afe/) part = "AFE and its bus"
        else if ($3 ~ /models\/battery\//) part = "cells"
        else if ($3 ~ /models\//) part = "power circuit and pack"
        samples[part] += $1
        total += $1
    }
    END {
        for (part in samples) printf "%3.0f %%  %s\n", 100 * samples[part] / total, part
        exit total < 100
    }' >"$work/shares"
echo 'Where the time goes'
sort -rn "$work/shares"
