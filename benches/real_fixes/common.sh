# shellcheck shell=bash
# What the scripts of all languages share. `run` sets CYCLENS and WORK.
set -euo pipefail
export LC_ALL=C.UTF-8
HERE=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
JOBS=${JOBS:-$(nproc)}
NPM_FLAGS=(--ignore-scripts --no-audit --no-fund --loglevel=error)

# Exits with 1 if any package got worse, but only after all were tried.
any_worse=0
finish() { exit $(($? || any_worse)); }
trap finish EXIT

# fetch FOLDER COMMAND…
# Runs the command in the new folder WORK/FOLDER, unless an earlier run did.
fetch() {
  local folder=$WORK/$1
  shift
  [ ! -d "$folder" ] || return 0
  rm -rf "$folder.part"
  mkdir "$folder.part"
  (cd "$folder.part"; "$@")
  mv "$folder.part" "$folder"
}

# unpack_npm NAME@VERSION
unpack_npm() {
  local archive
  archive=$(npm pack --silent "$1")
  tar xzf "$archive" --strip-components=1
  rm "$archive"
}

# Unpacks an npm package, with what it needs at run time.
install_npm() {
  unpack_npm "$1"
  npm pkg delete devDependencies
  npm install "${NPM_FLAGS[@]}" --omit=dev
}

# unpack_crate NAME VERSION
unpack_crate() {
  cargo info --quiet "$1@$2" >/dev/null
  local archive
  archive=$(find "${CARGO_HOME:-$HOME/.cargo}/registry/cache" -name "$1-$2.crate" -print -quit)
  tar xzf "$archive" --strip-components=1
}

# Runs a command with a network of its own, which has nothing but the loopback interface.
# A job in the background ignores interrupts, and tests that send themselves one would wait for ever.
offline() {
  env --default-signal unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
}

# compare PACKAGE LANGUAGE CHECK PATH…
# Runs CHECK in WORK/PACKAGE before and after the paths are fixed. CHECK prints a line for each
# thing that it tries, which starts with `passed` or `failed`, and a line that starts with `message`
# for each complaint of a compiler or linter.
compare() {
  local package=$1 language=$2 check=$3
  shift 3
  local record=$WORK/$package
  cd "$WORK/$package"
  restore_originals "$@"
  [ -f "$record.before" ] || record_outcomes "$check" "$record.before"
  edit_package "$package" "$language" "$@" || return 0
  record_outcomes "$check" "$record.after"
  report "$record.before" "$record.after"
}

# compare_failures PACKAGE LANGUAGE CHECK PATH…
# For tests that take long. CHECK runs on the fixed code, and prints `retry NAME` for each group of
# tests in which one failed. It then runs on the original code, with those names as its arguments.
compare_failures() {
  local package=$1 language=$2 check=$3
  shift 3
  local record=$WORK/$package groups
  cd "$WORK/$package"
  restore_originals "$@"
  edit_package "$package" "$language" "$@" || return 0
  record_outcomes "$check" "$record.after"
  mapfile -t groups < <(sed -n 's/^retry //p' "$record.after.log" | sort -u)
  : >"$record.before"
  if [ ${#groups[@]} -gt 0 ]; then
    echo "  tried before as well: ${groups[*]}"
    git diff >"$record.diff"
    git checkout --quiet .
    record_outcomes "$check" "$record.before" "${groups[@]}"
    git apply --whitespace=nowarn "$record.diff"
  fi
  report "$record.before" "$record.after"
}

# edit_package PACKAGE LANGUAGE PATH…
edit_package() {
  printf '\n%s\n' "$1"
  shift
  make_edits "$@" 2>&1 | sed 's/^/  /'
  echo " $(git diff --shortstat)"
  if git diff --quiet; then
    echo "  NOT TRIED: no edit was made"
    any_worse=1
    return 1
  fi
}

# make_edits LANGUAGE PATH…
make_edits() {
  local language=$1
  shift
  if [ -n "${SELECTIONS:-}" ]; then
    python3 "$HERE/selections.py" "$CYCLENS" "$language" "$HERE/cyclens.toml" "$@"
  else
    "$CYCLENS" fix --write --extract --no-cache --config "$HERE/cyclens.toml" --languages "$language" "$@"
  fi
}

restore_originals() {
  if [ ! -d .git ]; then
    git init --quiet
    git add --force "$@"
    git -c user.name=bench -c user.email=bench@example.invalid commit --quiet --message original
  fi
  git checkout --quiet .
}

# A check may exit with any status, since its lines say what failed.
record_outcomes() {
  local check=$1 file=$2
  shift 2
  "$check" "$@" >"$file.log" 2>&1 || true
  grep --text -E '^(passed|failed|message) ' "$file.log" | sort >"$file.part" || { echo "No outcome: see $file.log" >&2; exit 1; }
  mv "$file.part" "$file"
}

report() {
  local before=$1 after=$2 worse
  echo "  before: $(counts "$before")"
  echo "  after:  $(counts "$after")"
  worse=$(diff "$before" "$after" | sed -n -e 's/^< passed/no longer passes:/p' -e 's/^> failed/now fails:/p' \
    -e 's/^> message/new message:/p') || true
  if [ -n "$worse" ]; then
    echo "  WORSE: see $after.log"
    sed -n '1,20s/^/    /p' <<<"$worse"
    any_worse=1
  fi
}

counts() {
  echo "$(grep -c ^passed "$1") passed, $(grep -c ^failed "$1") failed, $(grep -c ^message "$1") messages"
}

# outcome NAME COMMAND…
outcome() {
  local name=$1
  shift
  if "$@"; then echo "passed $name"; else echo "failed $name"; fi
}

# output NAME COMMAND…
# Passes with the checksum of what the command prints, so other output is another outcome.
output() {
  local name=$1
  shift
  if "$@" >output.txt && [ -s output.txt ]; then
    echo "passed $name $(cksum <output.txt)"
  else
    echo "failed $name"
  fi
}
