# shellcheck shell=bash source-path=SCRIPTDIR
# The standard library of the `go` on PATH, with `gofmt` and the short tests of the packages that change.
source "$(dirname "$0")/common.sh"

export GOTOOLCHAIN=local GOPROXY=off CGO_ENABLED=0 GOCACHE=$WORK/go-cache GOFLAGS=-p=$JOBS
installed=$(go env GOROOT)
version=$(go env GOVERSION)

copy_go() {
  cp --recursive --dereference "$installed"/. .
  mkdir -p bin
  cp --dereference "$(command -v go)" "$(command -v gofmt)" bin
  chmod -R u+w .
}

# Subtests are left out, since some have a port or a random number in their names.
PRINT_OUTCOMES='
  select(.Action == "pass" or .Action == "fail")
  | select(.Test // "" | contains("/") | not)
  | "\(.Action)ed \(.Package) \(.Test // "")"
'

# run_tests [PACKAGE…]
run_tests() {
  local packages=("$@")
  if [ $# = 0 ]; then
    git diff --name-only | xargs gofmt -l | sed 's/^/message gofmt would change /'
    # Other systems have files of their own.
    outcome "build for Windows" env GOOS=windows go build std
    mapfile -t packages < <(changed_packages)
  fi
  offline go test -short -vet=off -timeout 10m -json "${packages[@]}" >events.json
  jq --raw-output 'select(.Action == "build-output") | .Output' events.json
  jq --raw-output "$PRINT_OUTCOMES" events.json
  jq --raw-output 'select(.Action == "fail") | "retry \(.Package)"' events.json
}

changed_packages() {
  comm -12 <(go list std | sort) <(git diff --name-only | xargs dirname | sed 's,^src/,,' | sort -u)
}

fetch "$version" copy_go
export GOROOT=$WORK/$version
export PATH=$GOROOT/bin:$PATH
cd "$GOROOT"
# `cmd` is the toolchain, and no part of the library.
mapfile -t folders < <(find src -mindepth 1 -maxdepth 1 -type d -not -name cmd)
compare_failures "$version" go run_tests "${folders[@]}"
