# How bin/check runs its steps, times them, and accounts for what they skip.

# Makes $work, a folder for this run. The test kit adds each skipped test to the same log as `skip`.
begin_steps() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  export CORDWOOD_SKIP_LOG=$work/skipped
  : >"$CORDWOOD_SKIP_LOG"
}

# skip WHAT WHY
skip() {
  echo "$1: $2" >>"$CORDWOOD_SKIP_LOG"
}

# report_skips [--all]: with --all, only what the hardware cannot run may have been skipped.
report_skips() {
  if [[ ! -s $CORDWOOD_SKIP_LOG ]]; then
    echo "Nothing was skipped."
    return
  fi
  sort -u "$CORDWOOD_SKIP_LOG" | sed 's/^/Skipped /'
  if (($#)) && grep -qvF ': this hardware: ' "$CORDWOOD_SKIP_LOG"; then
    echo "cordwood: --all allows no skip; .ci/run installs what is missing" >&2
    exit 1
  fi
}

timed() {
  local TIMEFORMAT="$1 took %0R s, and %0U + %0S s of processor time."
  time "$@"
}

# side_by_side FUNCTION...: runs all to their ends, and shows their output one after another.
side_by_side() {
  local job ids=() failed=()
  # Each job gets a process group, so that an interrupted check can end all that it started.
  set -m
  for job in "$@"; do
    (timed "$job") >"$work/$job.log" 2>&1 </dev/null &
    ids+=($!)
  done
  set +m
  trap 'kill -- "${ids[@]/#/-}" 2>/dev/null; exit 130' INT TERM HUP
  for job in "$@"; do
    echo "Waiting for $job, which writes to $work/$job.log."
    wait "${ids[0]}" || failed+=("$job")
    ids=("${ids[@]:1}")
    cat "$work/$job.log"
  done
  trap - INT TERM HUP
  if ((${#failed[@]})); then
    echo "cordwood: these failed: ${failed[*]}" >&2
    exit 1
  fi
}
