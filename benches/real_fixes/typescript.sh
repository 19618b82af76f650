# shellcheck shell=bash source-path=SCRIPTDIR
# Three packages, with the errors of `tsc`.
source "$(dirname "$0")/common.sh"

TYPESCRIPT=5.6.3

# An error is known by its file and message, since lines move.
check_types() {
  node "$WORK/typescript-$TYPESCRIPT/bin/tsc" --noEmit --pretty false --strict --skipLibCheck --noImplicitReturns \
    --noUnusedLocals --noUnusedParameters --allowUnreachableCode false --target esnext --moduleResolution node \
    "${files[@]}" | sed -E 's/^(src[^(]*)\([0-9]+,[0-9]+\): error/message \1/'
}

fetch typescript-$TYPESCRIPT unpack_npm typescript@$TYPESCRIPT
for package in rxjs-7.8.1 mobx-6.13.5 prosemirror-view-1.37.1; do
  fetch $package install_npm "${package%-*}@${package##*-}"
  cd "$WORK/$package"
  mapfile -t files < <(find src -name '*.ts')
  compare $package typescript check_types src
done
