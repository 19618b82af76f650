# shellcheck shell=bash source-path=SCRIPTDIR
# The standard library of the `python3` on PATH, with the tests of its modules.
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

# The tests that are named after a module in Python, such as `test_re` and `test_xml_etree`,
# and those whose module has another name.
tests_of_modules() {
  local test
  for test in $(bin/python3 -m test --list-tests); do
    local module=${test#test_}
    module=${module%%[._]*}
    case $module in
      htmlparser | httplib | httpservers | minidom | pulldom | robotparser | sax | \
        strptime | urllib2 | urlparse | py) echo "$test" ;;
      *) if [ -e "$library/$module.py" ] || [ -d "$library/$module" ]; then echo "$test"; fi ;;
    esac
  done
}

PRINT_OUTCOMES='
import sys, xml.etree.ElementTree as tree
for case in tree.parse(sys.stdin).iter("testcase"):
    parts = {part.tag for part in case}
    if "skipped" not in parts:
        print("failed" if parts & {"error", "failure"} else "passed", case.get("name"))
'

run_tests() {
  [ -s tests.txt ] || tests_of_modules >tests.txt
  rm -f outcomes.xml
  find "$library" -name '*.pyc' -delete
  outcome "compileall" bin/python3 -m compileall -q -x '/tests?/' "$library"
  # Frozen modules, such as `os`, would come from the interpreter and not from the changed files.
  offline bin/python3 -X frozen_modules=off -m test -j"$JOBS" --timeout 600 --fromfile tests.txt --junit-xml "$PWD/outcomes.xml"
  python3 -c "$PRINT_OUTCOMES" <outcomes.xml
}

fetch "cpython-$version" copy_python
compare "cpython-$version" python run_tests "$library"
