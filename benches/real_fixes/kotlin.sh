# shellcheck shell=bash source-path=SCRIPTDIR
# The standard library of the `kotlinc` on PATH, with that compiler's errors. Then a program of traps is run.
source "$(dirname "$0")/common.sh"

installed=$(dirname "$(realpath "$(command -v kotlinc)")")/..
version=$(kotlinc -version 2>&1 | sed -n 's/^info: kotlinc-jvm \([^ ]*\).*/\1/p')

compile() {
  local common
  common=$(find "$PWD/commonMain" -name '*.kt' | paste -sd,)
  echo "-Xcommon-sources=$common" >arguments.txt
  JAVA_OPTS=-Xmx3g outcome kotlinc kotlinc @arguments.txt "$PWD/commonMain" "$PWD/jvmMain" -d classes -nowarn \
    -no-stdlib -Xstdlib-compilation -Xallow-kotlin-package -Xmulti-platform -Xexpect-actual-classes \
    -Xreturn-value-checker=check -Xcontext-parameters -XXLanguage:+UnnamedLocalVariables \
    -opt-in=kotlin.ExperimentalMultiplatform,kotlin.contracts.ExperimentalContracts \
    -opt-in=kotlin.contracts.ExperimentalExtendedContracts 2>&1 |
    sed -E 's/^([^:]+):[0-9]+:[0-9]+: error:/message \1/'
}

fetch "kotlin-stdlib-$version" unzip -q "$installed/lib/kotlin-stdlib-sources.jar"
compare "kotlin-stdlib-$version" kotlin compile commonMain jvmMain

run_traps() {
  rm -f traps.jar
  kotlinc Traps.kt -nowarn -include-runtime -d traps.jar
  output Traps.kt java -jar traps.jar
}

fetch kotlin-traps cp "$HERE/traps/Traps.kt" .
compare kotlin-traps kotlin run_traps Traps.kt
