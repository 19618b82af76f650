# shellcheck shell=bash source-path=SCRIPTDIR
# The standard library of the `python3` on PATH, with the tests of the modules that change.
source "$(dirname "$0")/common.sh"

version=$(python3 -c 'import platform; print(platform.python_version())')
library=lib/python${version%.*}

# An interpreter takes the library that lies beside it, and so do the processes that it starts.
copy_python() {
  mkdir -p bin "$library"
  cp "$(python3 -c 'import sys; print(sys.executable)')" bin/python3
  tar -c -C "$(python3 -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')" \
    --exclude site-packages --exclude __pycache__ . | tar -x -C "$library"
}

# The tests that are named after a module that changed, such as `test_re` and `test_xml_etree`.
tests_of_changed_modules() {
  local changed test module
  changed=$(git diff --name-only | cut -d/ -f3 | sed -e 's/\.py$//' -e 's/^_py_\?//' -e 's/^_//')
  for test in $(bin/python3 -m test --list-tests); do
    module=${test#test.}
    module=${module#test_}
    case $module in
      htmlparser) module=html ;;
      httplib | httpservers) module=http ;;
      minidom | pulldom | sax) module=xml ;;
      robotparser | urllib2 | urlparse) module=urllib ;;
      py_compile) ;;
      *) module=${module%%[._]*} ;;
    esac
    if [ -n "$module" ] && grep -qxF "$module" <<<"$changed"; then echo "$test"; fi
  done
}

PRINT_OUTCOMES='
import sys, xml.etree.ElementTree as tree
for case in tree.parse(sys.stdin).iter("testcase"):
    parts = {part.tag for part in case}
    if "skipped" not in parts:
        print("failed" if parts & {"error", "failure"} else "passed", case.get("name"))
'

# run_tests [TEST…]
run_tests() {
  local tests=("$@")
  [ $# -gt 0 ] || mapfile -t tests < <(tests_of_changed_modules)
  rm -f outcomes.xml
  find "$library" -name '*.pyc' -delete
  outcome "compileall" bin/python3 -m compileall -q -x '/tests?/' "$library"
  # Frozen modules, such as `os`, would come from the interpreter and not from the changed files.
  # A VSOCK is not confined to a network namespace, and its test waits for ever in some virtual machines.
  offline env -u PYTHONDONTWRITEBYTECODE bin/python3 -X frozen_modules=off -m test -j"$JOBS" --timeout 600 \
    --ignore '*VSOCK*' --junit-xml "$PWD/outcomes.xml" "${tests[@]}" >regrtest.log
  cat regrtest.log
  python3 -c "$PRINT_OUTCOMES" <outcomes.xml
  # A module of tests that cannot be imported, or that crashes, is not in that file.
  sed -n '/^[0-9]* tests\? failed:$/,/^$/p' regrtest.log | grep '^ ' | xargs -rn1 | sed 's/.*/failed &\nretry &/'
}

fetch "cpython-$version" copy_python
compare_failures "cpython-$version" python run_tests "$library"
