# shellcheck shell=bash source-path=SCRIPTDIR
# A linter, a minifier and a bundler, which must give the same output on real input.
source "$(dirname "$0")/common.sh"

INPUT=$WORK/javascript-input

install_input() {
  echo '{"private":true}' >package.json
  npm install "${NPM_FLAGS[@]}" acorn@8.14.0 lodash-es@4.17.21 marked@15.0.4 moment@2.30.1 three@0.171.0
  mv node_modules packages
}

# The input does not reach all code, so each file is also searched for syntax errors and unknown names.
check_names() {
  node "$WORK/linter/bin/eslint.js" --no-config-lookup --no-inline-config --format json \
    --rule '{no-undef: 2, no-const-assign: 2, no-unreachable: 2}' --parser-options '{sourceType: commonjs}' lib |
    jq --raw-output '.[] | .filePath as $file | .messages[] | "message \($file) \(.message)"' | sort -u
}

LINT='
const { Linter } = require("./lib/api");
const { configs } = require("@eslint/js");
console.log(JSON.stringify(new Linter().verify(fs.readFileSync(process.argv[1], "utf8"), configs.all)));
'

lint() {
  check_names
  local file
  for file in acorn/dist/acorn.mjs marked/lib/marked.esm.js moment/dist/moment.js three/src/renderers/WebGLRenderer.js; do
    output "$file" node -e "$LINT" "$INPUT/packages/$file"
  done
}

minify() {
  check_names
  local file
  for file in acorn/dist/acorn.mjs marked/lib/marked.esm.js moment/dist/moment.js three/build/three.module.js; do
    output "$file" node bin/uglifyjs "$INPUT/packages/$file" --compress --mangle --module
  done
}

BUNDLE='
const [entry, mode] = process.argv.slice(1);
const options = { entry, mode, devtool: "source-map", optimization: { minimize: false }, output: { library: "library" } };
require("./lib")(options, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
  console.log(fs.readFileSync("dist/main.js", "utf8"), fs.readFileSync("dist/main.js.map", "utf8"));
});
'

bundle() {
  check_names
  local file mode
  for file in lodash-es/lodash.js moment/moment.js three/src/Three.js; do
    for mode in development production; do
      output "$file $mode" node -e "$BUNDLE" "$INPUT/packages/$file" $mode
    done
  done
}

fetch javascript-input install_input
fetch linter install_npm eslint@9.17.0
fetch eslint-9.17.0 install_npm eslint@9.17.0
fetch uglify-js-3.19.3 install_npm uglify-js@3.19.3
fetch webpack-5.97.1 install_npm webpack@5.97.1
compare eslint-9.17.0 javascript lint lib
compare uglify-js-3.19.3 javascript minify lib
compare webpack-5.97.1 javascript bundle lib
