# shellcheck shell=bash source-path=SCRIPTDIR
# Three crates, with their tests.
source "$(dirname "$0")/common.sh"

export CARGO_TARGET_DIR=$WORK/rust-target CARGO_PROFILE_DEV_DEBUG=0 CARGO_BUILD_JOBS=$JOBS

install_crate() {
  unpack_crate "$1" "$2"
  # Without this, cargo takes the crate for a member of any workspace around WORK.
  printf '\n[workspace]\n' >>Cargo.toml
  cargo fetch --quiet
}

run_tests() {
  cargo check --offline --quiet --message-format short 2>&1 | sed -E 's/^([^:]+):[0-9]+:[0-9]+:/message \1/'
  cargo test --offline --no-fail-fast --lib --tests 2>&1 |
    sed -E -e 's/^test (.*) \.\.\. ok$/passed \1/' -e 's/^test (.*) \.\.\. FAILED$/failed \1/'
}

for crate in regex-syntax-0.8.5 pulldown-cmark-0.13.0 fixedbitset-0.5.9; do
  fetch $crate install_crate "${crate%-*}" "${crate##*-}"
  compare $crate rust run_tests src
done
