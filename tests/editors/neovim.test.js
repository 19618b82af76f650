// Real Neovim in a real terminal: keys go in, and the screen is read.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { binary, eventually, example, folderWith, root } from "../support.js";
import { SELECTED, UNTYPED, WRAPPED } from "./samples.js";

const folder = folderWith({
  "Orders.java": example("Orders.java"),
  "Deep.java": `class Deep {\n  void f() {\n${"if (a) {\n".repeat(7)}${"if (b) { g(a, b); h(a, b); }\n".repeat(2)}${"}".repeat(9)}\n`,
  ...Object.fromEntries(WRAPPED.map(({ file, text }) => [file, text])),
  "total.py": SELECTED,
  "rows.ts": UNTYPED,
  "typescript.lua": `vim.lsp.start({
    name = "typescript",
    cmd = { "typescript-language-server", "--stdio" },
    init_options = { disableAutomaticTypingAcquisition = true },
    on_attach = function() print("TypeScript is attached") end,
  })`,
  "Top.java": "void main() { if (a) b(); }\n",
  "bin/xdg-open": '#!/bin/sh\ncp "$1" opened.svg\n',
});
const env = { ...process.env, CYCLENS: binary, PATH: `${folder}/bin:${process.env.PATH}`, LC_ALL: "C.UTF-8" };
const tmux = (...words) => execFileSync("tmux", ["-f", "/dev/null", "-S", join(folder, "tmux"), ...words], { cwd: folder, env, encoding: "utf8" });
const screen = (...flags) => tmux("capture-pane", "-p", ...flags);
const shows = (pattern) => eventually(() => assert.match(screen(), pattern));
const hides = (pattern) => eventually(() => assert.doesNotMatch(screen(), pattern));
const type = (text) => tmux("send-keys", "-l", text.replaceAll(";", "\\;").replace(/\\;(?!$)/g, ";"));
const command = (line) => type(`\x1c\x0e:${line}\r`);
/** The terminal codes that stand right before a text, which give its colours. */
const styleOf = (text) => screen("-e").split(text)[0].match(/(.\[[\d;]+m)*$/)[0];
const reset = () => command("silent! only | silent edit! Orders.java | normal! gg");

/** Picks the first code action whose title starts as `title` does. */
async function choose(title) {
  const entry = new RegExp(`^(\\d+): ${title.source}`, "m");
  await shows(entry);
  type(`${screen().match(entry)[1]}\r`);
}

before(() => {
  chmodSync(join(folder, "bin/xdg-open"), 0o755);
  tmux("new-session", "-d", "-x", "130", "-y", "80", join(root, "editors/nvim/try"), "Orders.java");
});
after(() => tmux("kill-server"));

test("the pair stands above the method, coloured by its verdict", async () => {
  await shows(/^ {10}\(3, 12\) · fine\n {4}5 {5}static int shipping/m);
  await shows(/⚠ \(13, 49\) · borderline · drift 23 \(limit 20\)\n.* static int total/);
  command("set termguicolors | hi CyclensFine guifg=#000001 | hi CyclensWarned guifg=#000002 | hi CyclensTangled guifg=#000004");
  await eventually(() => assert.match(styleOf("(3, 12)"), /38;2;0;0;1m/));
  assert.match(styleOf("⚠ (13, 49)"), /38;2;0;0;2m/);
  command("edit Deep.java");
  await shows(/· tangled · nesting/);
  assert.match(styleOf("⚠ ("), /38;2;0;0;4m/);
  reset();
});

test("cost marks stand at the keywords, and can be toggled", async () => {
  await shows(/if ‹nesting \d+› \(item\.fragile/);
  command("Cyclens marks");
  await shows(/if \(item\.fragile/);
  command("Cyclens marks");
  await shows(/if ‹nesting \d+› \(item\.fragile/);
});

test("a warning underlines the name, and a hint does not underline all its lines", async () => {
  await shows(/^H +46 /m);
  const underlined = [...screen("-e").matchAll(/\[4m(?:.\[[\d;]+m)*([\w ]*)/g)].map((found) => found[1]);
  assert.deepEqual(underlined, ["total", "restock"]);
});

test("it follows typing in insert mode, and is never doubled", async () => {
  command("lua vim.lsp.codelens.refresh()");
  type("5Goif (grams == 0");
  await shows(/\(3, 12\) · fine · stale\n.* static int shipping[^]*-- INSERT --/);
  type(") return 0;");
  await shows(/\(4, 15\) · fine\n.* static int shipping[^]*-- INSERT --/);
  assert.equal(screen().match(/\) · (fine|borderline)/g).length, 3);
  reset();
  await shows(/\(3, 12\) · fine\n/);
});

test("hover shows the basis", async () => {
  type("/restock\rK");
  await shows(/restock.? is .*borderline[^]*What to do[^]*Cycle basis[^]*round .?for \(List<Item> shelf/);
  type("0");
  await hides(/Cycle basis/);
});

test("a fix is applied, its name is typed in both places at once, and the warning clears", async () => {
  type("/total\r");
  await shows(/drift: total is borderline: its drift is 23/);
  type("gra");
  await shows(/1: Extract the loop over `items` at lines 11–20 as a method of \(4, 13\), which clears the warning: \(13, 49\)/);
  type("1\r");
  await shows(/int cents = computeCents\(items\)[^]*-- SELECT --/);
  type("sumOf");
  await shows(/\(10, 36\) · fine[^]*int cents = sumOf\(items\)[^]*private static int sumOf\(List<Item> items\)/);
  type("\x1b");
  await hides(/drift is 23|-- INSERT --/);
  reset();
  await shows(/\(13, 49\)/);
});

test(":Cyclens toggles, lists, steps through cycles and opens the picture", async () => {
  command("Cyclens toggle");
  await hides(/· drift/);
  command("Cyclens");
  await shows(/· drift/);

  command("Cyclens list");
  await shows(/Orders\.restock.*\n.*Orders\.total.*\n.*Orders\.shipping/);
  command("cclose | 43");
  command("set termguicolors | highlight CyclensCycle guibg=#000003");
  const lit = () => ["item.count() < ", "!wanted.contains"].map((code) => /48;2;0;0;3m/.test(styleOf(code)));
  command("Cyclens marks");
  command("Cyclens next");
  await shows(/Cycle 1 of 7, weight 4: both ways of if \(!wanted/);
  await eventually(() => assert.deepEqual(lit(), [false, true]));
  command("Cyclens previous");
  await shows(/Cycle 7 of 7, weight 2: round for \(Item item : shelf\) at 44/);
  await eventually(() => assert.deepEqual(lit(), [true, false]));
  command("Cyclens clear");
  await eventually(() => assert.deepEqual(lit(), [false, false]));

  command("Cyclens graph");
  await eventually(() => assert.match(readFileSync(join(folder, "opened.svg"), "utf8"), /^<svg[^]*Orders\.restock/));
});

test("a pair above the first line is scrolled into view", async () => {
  command("edit Top.java");
  await shows(/^ +\(2, 3\) · fine\n.*void main/);
});

for (const { file, guard } of WRAPPED) {
  test(`guard clauses clear the warning in ${file}`, async () => {
    command(`edit! ${file}`);
    await shows(/⚠ \(8, \d+\).*\n.* ship\(/);
    type("/ship\rgra");
    await choose(/.*guard/);
    await shows(guard);
    await shows(/\(8, \d+\) · fine.*\n.* ship\(/);
    reset();
  });
}

test("a selection in Python is extracted, and its name is typed in both places at once", async () => {
  command("edit! total.py");
  await shows(/· fine\n.*def total/);
  type("3GVjjgra");
  await choose(/Extract the selection/);
  await shows(/-- SELECT --/);
  type("add_up");
  await shows(/return add_up\(/);
  await shows(/def add_up\(/);
  reset();
});

test("advice hands its lines to a TypeScript server, which extracts them", async () => {
  command("edit! rows.ts");
  await shows(/⚠ \(13, 45\) · borderline.*\n.*function rows/);
  command("source typescript.lua");
  await shows(/TypeScript is attached/);
  type("/rows\rgra");
  await choose(/Select to refactor: Extract the loop/);
  await choose(/Extract to function in module scope/);
  await shows(/^.*function newFunction\(\w+: number[[\]]+\) \{\n.*for \(const /m);
  await shows(/\(\d+, \d+\) · fine.*\n.*function rows/);
  command('lua vim.lsp.get_clients({ name = "typescript" })[1]:stop()');
  reset();
});

test(":Cyclens list project has closed files, and follows edits", async () => {
  command("Cyclens list project");
  await shows(/Deep\.java.*Deep\.f {2}\(10, \d+\) · tangled · load \d+\n.*Orders\.restock.*\n.*Orders\.total {2}\(13, 49\) · borderline/);
  command("wincmd p | 12,34delete");
  await hides(/Orders\.total/);
  command("cfirst");
  command("1");
  await shows(/class Deep/);
  reset();
});

test("the whole repository works as a plugin, by setup or by vim.lsp.enable", () => {
  const enable = 'vim.lsp.config("cyclens", { cmd = { vim.env.CYCLENS, "server" } }); vim.lsp.enable("cyclens")';
  for (const start of ['require("cyclens").setup({ cmd = vim.env.CYCLENS })', enable]) {
    const marks = 'vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace("cyclens.lenses"), 0, -1, {})';
    const check = `vim.wait(90000, function() return #${marks} > 0 end); io.write(#${marks}, vim.fn.exists(":Cyclens")); vim.cmd.help("cyclens"); io.write(vim.o.filetype)`;
    const flags = ["--clean", "--headless", "-n", "-i", "NONE", "--cmd", "lua vim.opt.runtimepath:prepend(vim.env.TOP)", "--cmd", `lua ${start}`];
    const shown = execFileSync("nvim", [...flags, "Orders.java", "-c", `lua ${check}`, "-c", "qall!"], { cwd: folder, env: { ...env, TOP: root }, encoding: "utf8" });
    assert.equal(shown, "32help");
  }
});

test("the health check and the help work", async () => {
  command("checkhealth cyclens");
  await shows(/OK cyclens \d[^]*OK running/);
  command("help cyclens");
  await shows(/cyclens\.txt/);
  command("help :Cyclens");
  await shows(/:Cyclens toggle +Hide or show/);
});
