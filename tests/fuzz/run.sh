#!/bin/sh
# run.sh SECONDS TARGET... runs each fuzzer in turn. Its corpus is kept for the next time.
set -u
seconds=$1
shift
export FUZZ_WORK="${BUILD:-build}/fuzz/work"
export UBSAN_OPTIONS=print_stacktrace=1 ASAN_OPTIONS=quarantine_size_mb=32
status=0
for name; do
    program=$(find "${BUILD:-build}/fuzz/tests/fuzz" -name "fuzz_$name")
    [ -n "$program" ] || { echo "There is no tests/fuzz/*/fuzz_$name.c." >&2; exit 2; }
    log=$FUZZ_WORK/$name.log
    mkdir -p "$FUZZ_WORK/corpus/$name" "$FUZZ_WORK/seeds/$name" "$FUZZ_WORK/found"
    # Text has a dictionary, and may be long. Frames are short, and may be so from the first run.
    if [ -f "$FUZZ_WORK/words/$name" ]; then
        options="-dict=$FUZZ_WORK/words/$name -max_len=16384"
    else
        options='-max_len=300 -len_control=0'
    fi
    if "$program" $options -max_total_time="$seconds" -timeout=20 -close_fd_mask=2 -print_coverage=1 \
        -artifact_prefix="$FUZZ_WORK/found/$name-" "$FUZZ_WORK/corpus/$name" \
        "$FUZZ_WORK/seeds/$name" >"$log" 2>&1; then
        awk -v name="$name" '/DONE +cov/ { printf "%-16s %9d inputs, %5d edges\n", name, substr($1, 2), $4 }' "$log"
    else
        status=1
        grep -E 'does not hold|runtime error|ERROR|^    #[0-5] ' "$log" | head -n 8
        echo "$name FAILED; see $log. To replay it:"
        echo "    FUZZ_WORK=$FUZZ_WORK $program $(sed -n 's/.*Test unit written to //p' "$log")"
    fi
done
exit $status
