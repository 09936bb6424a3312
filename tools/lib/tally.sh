# shellcheck shell=bash
# Counts tests and checks for the closing line. A skipped test counts as failed.
passed=0
failed=0

count() { # NAME COMMAND...
    local name=$1
    shift
    if "$@"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $name"
    fi
}

# Runs a GoogleTest program in some shards side by side.
run_tests() { # SHARDS COMMAND...
    local shards=$1 shard logs ids=() ran good status
    shift
    echo "== $* (at $SECONDS s)"
    logs=$(mktemp -d)
    for ((shard = 0; shard < shards; shard++)); do
        GTEST_TOTAL_SHARDS=$shards GTEST_SHARD_INDEX=$shard "$@" &>"$logs/$shard" &
        ids+=($!)
    done
    for ((shard = 0; shard < shards; shard++)); do
        status=0
        wait "${ids[shard]}" || status=$?
        ran=$(grep -c '^\[ RUN  ' "$logs/$shard" || true)
        good=$(grep -c '^\[       OK ' "$logs/$shard" || true)
        passed=$((passed + good))
        if ((status != 0 || ran != good || ran == 0)); then
            failed=$((failed + (ran > good ? ran - good : 1)))
            grep -v '^\[       OK \|^\[---------\|^$' "$logs/$shard" | tail -n 200
        fi
    done
    rm -r "$logs"
}

report() {
    echo "$passed passed, $failed failed"
    ((failed == 0))
}
