// Real Neovim in a real terminal: keys go in, and the screen is read.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { binary, eventually, example, folderWith, root } from "../support.js";

const folder = folderWith({
  "Orders.java": example("Orders.java"),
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

before(() => {
  chmodSync(join(folder, "bin/xdg-open"), 0o755);
  tmux("new-session", "-d", "-x", "130", "-y", "80", join(root, "editors/nvim/try"), "Orders.java");
});
after(() => tmux("kill-server"));

test("the pair stands above the method, coloured by its verdict", async () => {
  await shows(/^ {10}\(3, 12\) · drift 6\n {4}5 {5}static int shipping/m);
  await shows(/⚠ \(13, 49\) · drift 23\n.* static int total/);
  command("set termguicolors | highlight CyclensFine guifg=#000001 | highlight CyclensWarned guifg=#000002");
  await eventually(() => assert.match(styleOf("(3, 12)"), /38;2;0;0;1m/));
  assert.match(styleOf("⚠ (13, 49)"), /38;2;0;0;2m/);
});

test("a warning underlines the name, and a hint does not underline all its lines", async () => {
  await shows(/^H +45 /m);
  const underlined = [...screen("-e").matchAll(/\[4m(?:.\[[\d;]+m)*([\w ]*)/g)].map((found) => found[1]);
  assert.deepEqual(underlined, ["total", "restock"]);
});

test("it follows typing in insert mode, and is never doubled", async () => {
  command("lua vim.lsp.codelens.refresh()");
  type("5Goif (grams == 0");
  await shows(/\(3, 12\) · drift 6 · stale\n.* static int shipping[^]*-- INSERT --/);
  type(") return 0;");
  await shows(/\(4, 15\) · drift 7\n.* static int shipping[^]*-- INSERT --/);
  assert.equal(screen().match(/· drift/g).length, 3);
  reset();
  await shows(/\(3, 12\) · drift 6\n/);
});

test("hover shows the basis", async () => {
  type("/restock\rK");
  await shows(/Cycle basis[^]*loop .?for.? at 42/);
  type("0");
  await hides(/Cycle basis/);
});

test("a fix is applied, and the warning clears", async () => {
  type("/total\r");
  await shows(/drift: Drift 23 reaches the limit of 20/);
  type("gra");
  await shows(/1: Extract the statements at lines 26–33: \(13, 49\) → \(8, 27\)/);
  type("1\r");
  await shows(/ {8}\(8, 27\) · drift 11\n.* static int total[^]*private static int applyDiscounts/);
  await hides(/Drift 23/);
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
  command("Cyclens next");
  await shows(/Cycle 1 of 7, weight 4: branch if at 46, through if at 47/);
  await eventually(() => assert.deepEqual(lit(), [false, true]));
  command("Cyclens previous");
  await shows(/Cycle 7 of 7, weight 2: loop for at 44, through if at 45/);
  await eventually(() => assert.deepEqual(lit(), [true, false]));
  command("Cyclens clear");
  await eventually(() => assert.deepEqual(lit(), [false, false]));

  command("Cyclens graph");
  await eventually(() => assert.match(readFileSync(join(folder, "opened.svg"), "utf8"), /^<svg[^]*Orders\.restock/));
});

test("a pair above the first line is scrolled into view", async () => {
  command("edit Top.java");
  await shows(/^ +\(2, 3\) · drift 0\n.*void main/);
});

test("the health check and the help work", async () => {
  command("checkhealth cyclens");
  await shows(/OK cyclens \d[^]*OK running/);
  command(`call mkdir('doc') | call writefile(readfile($CYCLENS_PLUGIN . '/doc/cyclens.txt'), 'doc/cyclens.txt')`);
  command("helptags doc | set runtimepath+=. | help :Cyclens");
  await shows(/:Cyclens toggle +Hide or show/);
});
