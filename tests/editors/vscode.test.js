// Real VS Code with the packaged extension and the server inside it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";

import { BIG_METHOD, eventually, example, folderWith, screenshot } from "../support.js";
import { openVsCode } from "./code-server.js";
import { SELECTED, UNTYPED, WRAPPED } from "./samples.js";

let page, close;
const texts = async (selector) => (await page.locator(selector).allInnerTexts()).map((it) => it.replaceAll("\u00a0", " "));
const shows = (selector, pattern) => eventually(async () => assert.match((await texts(selector)).join("\n"), pattern));
const lens = (pattern) => shows(".codelens-decoration", pattern);
const count = (selector, expected) => eventually(async () => assert.equal(await page.locator(selector).count(), expected));
const panel = () => page.frameLocator("iframe.webview").frameLocator("#active-frame");
const goTo = (place) => quickOpen(`:${place}`, new RegExp(`line ${parseInt(place)}`, "i"));
const run = (command) => quickOpen(`>${command}`, new RegExp(`^${command}$`));
const openFile = (name) => quickOpen(name, new RegExp(`^${name}$`));

/** The editor keeps its lines in no order, and places each by its style. */
const showsCode = (pattern) =>
  eventually(async () => {
    const lines = await page.locator(".editor-instance .view-line").evaluateAll((nodes) => nodes.map((node) => ({ top: node.offsetTop, text: node.textContent })));
    lines.sort((one, other) => one.top - other.top);
    assert.match(lines.map((line) => line.text.replaceAll("\u00a0", " ")).join("\n"), pattern);
  });

async function quickOpen(text, label) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(text);
  await page.locator(".quick-input-list .label-name", { hasText: label }).first().click();
}

/** VS Code drops the menu if its own request for the light bulb, after a cursor move, comes in between. */
const openFixes = () =>
  eventually(async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget .monaco-list-row.focused").waitFor({ timeout: 5000 });
  });

/** Selects lines and asks for refactorings, until `answer` is shown. */
const refactorLines = (first, last, answer) =>
  eventually(async () => {
    await page.keyboard.press("Escape");
    await goTo(`${first}:1`);
    for (let line = first; line <= last; line++) await page.keyboard.press("Shift+ArrowDown");
    await page.keyboard.press("Control+Shift+R");
    await answer.waitFor({ timeout: 10000 });
  });

/** Moves to an entry of the open menu, and applies it. The menu takes no click until the mouse has moved. */
async function pick(title) {
  await eventually(async () => {
    const [focused] = await texts(".action-widget .monaco-list-row.focused");
    if (!title.test(focused)) await page.keyboard.press("ArrowDown");
    assert.match(focused, title);
  });
  await page.keyboard.press("Enter");
}

async function choose(title) {
  await openFixes();
  await pick(title);
}

async function applyBestFix(place) {
  await goTo(place);
  await openFixes();
  await shows(".action-widget .monaco-list-row.focused", /Extract/);
  await screenshot(page, "vscode-fixes");
  await page.keyboard.press("Enter");
}

describe("in a trusted workspace", () => {
  const workspace = folderWith({
    "Plain.kt": `fun plain() {\n${"  if (a) b()\n".repeat(4)}}\n`,
    "Orders.java": example("Orders.java"),
    "Rows.java": `class Rows {\n  void many() {\n${"    if (a) { b(a, 1); c(a, 2); }\n".repeat(40)}  }\n}\n`,
    ...Object.fromEntries(WRAPPED.map(({ file, text }) => [file, text])),
    "total.py": SELECTED,
    "evens.py": "def evens(numbers):\n    for number in numbers:\n        if number % 2 == 0:\n            yield number\n",
    "rows.ts": UNTYPED,
    ".vscode/settings.json": "{}",
  });
  before(async () => {
    ({ page, close } = await openVsCode(workspace, "Orders.java", { trusted: true }));
    await lens(/\(13, 49\)/);
    await page.keyboard.press("Control+b");
  });
  after(() => close());

  test("the lens stands above the method, and the warning on its name", async () => {
    await eventually(async () => {
      const top = async (selector, hasText) => (await page.locator(selector, { hasText }).boundingBox()).y;
      const gap = (await top(".view-line", /static.int.total/)) - (await top(".codelens-decoration", "(13, 49)"));
      assert.ok(gap > 5 && gap < 25, `${gap} px`);
    });
    await page.locator(".squiggly-info").first().waitFor({ state: "attached" });
  });

  test("cost marks stand at the keywords, and can be toggled", async () => {
    await shows(".view-lines", /if\W*‹drift \d+› \(item\.count\(\) >= 100/);
    await run("cyclens: Toggle Cost Marks");
    await shows(".view-lines", /if \(item\.count\(\) >= 100/);
    await run("cyclens: Toggle Cost Marks");
  });

  test("hover shows the warning, its rendered page and the basis", async () => {
    await goTo("10:17");
    await run("Show or Focus Hover");
    await shows(".monaco-hover", /its drift is 23, over the limit of 20[^]*What to do[^]*Cycle basis[^]*from start to end/);
    await screenshot(page, "vscode-hover");
    await page.locator(".monaco-hover a.code-link").first().click();
    await panel().locator("h1", { hasText: "drift" }).waitFor();
    await run("View: Close Editor");
  });

  test("a click opens the picture, whose cycles and blocks lead to the code", async () => {
    await page.locator(".codelens-decoration a", { hasText: "(13, 49)" }).click();
    await panel().locator("nav button", { hasText: "round for (Item item : items)" }).first().click();
    assert.equal(await panel().locator(".cycle.lit .glow").evaluate((glow) => getComputedStyle(glow).display), "inline");
    await page.locator(".view-overlays [class*=TextEditorDecorationType]").first().waitFor({ state: "attached" });
    await screenshot(page, "vscode");
    assert.match(await panel().locator("meta[http-equiv]").getAttribute("content"), /^default-src 'none'; script-src 'nonce-[\w-]+'$/);
    const height = async () => (await panel().locator("main svg").boundingBox()).height;
    const whole = await height();
    await panel().locator("menu button", { hasText: "Fit" }).click();
    assert.ok((await height()) < Math.min(whole, 800));
    await panel().locator("menu button", { hasText: "Reset" }).click();
    await panel().locator('.block[data-line="15"]').click();
    await shows(".statusbar", /Ln 15, Col 17/);
  });

  test("the lens and the picture follow an edit, and code in the picture stays text", async () => {
    await goTo("11:99");
    await page.keyboard.type("(");
    await lens(/\(13, 49\) · borderline .* · stale/);
    await page.keyboard.press("Backspace");
    await page.keyboard.type(' if (cents > 0) log("<img src=x>");');
    await lens(/\(14, 52\)/);
    await panel().locator("text", { hasText: 'log("<img src=x>");' }).waitFor();
    assert.equal(await panel().locator("img").count(), 0);
    await run("File: Revert File");
    await lens(/🟡 \(13, 49\) · borderline · drift 23 \(limit 20\)$/mu);
    await run("View: Close Editors in Other Groups");
  });

  test("a fix clears the warning, and its name is typed in both places at once", async () => {
    await applyBestFix("10:17");
    await lens(/\(10, 36\)/);
    await eventually(async () => assert.match(await page.locator("#status\\.problems").getAttribute("aria-label"), /^Infos: 1/));
    await page.locator(".snippet-placeholder").first().waitFor({ state: "attached" });
    await page.keyboard.type("sumOf");
    await shows(".view-lines", /int cents = sumOf\(items\)/);
    await shows(".view-lines", /private static int sumOf\(List<Item> items\)/);
    await page.keyboard.press("Escape");
    await run("File: Revert File");
  });

  test("the commands toggle the lenses and restart the server", async () => {
    await run("cyclens: Toggle Lenses");
    await count(".codelens-decoration", 0);
    await run("cyclens: Toggle Lenses");
    await run("cyclens: Restart Server");
    await lens(/\(13, 49\)/);
  });

  test("the view lists the project's worst functions, leads there, and follows edits", async () => {
    const rows = ".pane-body .customview-tree .monaco-list-row";
    await run("cyclens: Measure the Project");
    await shows(rows, /^Rows\.many\s*\(41, 160\) · tangled · load \d+\nOrders\.restock\s*\(7, 20\) · borderline · load \d+\nrows\s*\(13, 45\)/);
    await page.locator(rows, { hasText: "Rows.many" }).click();
    await lens(/🔴 \(41, 160\)/u);
    await screenshot(page, "vscode-project");
    await goTo("3:1");
    await page.keyboard.type("//");
    await shows(rows, /\(40, 156\)/);
    await run("File: Save");
    await count(".tab.dirty", 0);
    await run("View: Close Editor");
    await run("cyclens: Toggle Cost Marks");
    await run("cyclens: Toggle Cost Marks");
    await shows(rows, /\(40, 156\)/);
  });

  test("a big graph opens readable at its heaviest cycle, and no cycle scrolls the code sideways", async () => {
    writeFileSync(join(workspace, "Big.java"), BIG_METHOD);
    await eventually(() => quickOpen("Big.java", /^Big\.java$/));
    await page.locator(".codelens-decoration a", { hasText: "(66, " }).click();
    await panel().locator("nav button[aria-pressed=true]", { hasText: "round while (more(" }).waitFor();
    await eventually(async () => {
      const view = await panel().locator("main").boundingBox();
      const cycle = await panel().locator(".lit .area").boundingBox();
      assert.ok(cycle.y >= view.y && cycle.y + cycle.height <= view.y + view.height);
    });
    const scale = await panel().locator("main svg").evaluate((graph) => graph.getBoundingClientRect().width / graph.viewBox.baseVal.width);
    assert.ok(scale > 0.84, `${scale}`);

    const left = async () => (await page.locator(".view-line", { hasText: /if.*return/ }).first().boundingBox()).x;
    const before = await left();
    await count(".view-line:has-text('heavy')", 0);
    await panel().locator("nav button").last().click();
    await panel().locator("nav button").first().click();
    await shows(".view-lines", /heavy\(\)/);
    await screenshot(page, "vscode-big");
    assert.equal(await left(), before);
    await run("View: Close Editors in Other Groups");
    await run("View: Close Editor");
  });

  test("Kotlin gets its lens without an extension for Kotlin", async () => {
    await quickOpen("Plain.kt", /^Plain\.kt$/);
    await lens(/\(5, 16\) · fine/);
    await run("View: Close Editor");
  });

  test("a limit on ν can be set and cleared", async () => {
    await quickOpen("Orders.java", /^Orders\.java$/);
    writeFileSync(join(workspace, ".vscode/settings.json"), JSON.stringify({ "cyclens.thresholds.nu": 3 }));
    await lens(/\(3, 12\) · borderline · nu 3/);
    await run("cyclens: Restart Server");
    writeFileSync(join(workspace, ".vscode/settings.json"), "{}");
    await lens(/\(3, 12\) · fine/);
  });

  for (const { file, text, guard } of WRAPPED) {
    test(`guard clauses clear the warning in ${file}`, async () => {
      await openFile(file);
      await lens(/\(8, \d+\) · (borderline|tangled)/);
      await goTo(`1:${text.indexOf("ship") + 2}`);
      await choose(/guard/);
      await lens(/\(8, \d+\) · fine/);
      await showsCode(guard);
      await screenshot(page, `vscode-${file}`);
      await run("File: Revert File");
    });
  }

  test("a selection in Python is extracted, and its name is typed in both places at once", async () => {
    await openFile("total.py");
    await lens(/\(3, \d+\) · fine/);
    await refactorLines(3, 5, page.locator(".action-widget .monaco-list-row.focused"));
    await pick(/Extract the selection/);
    await page.locator(".snippet-placeholder").first().waitFor({ state: "attached" });
    await page.keyboard.type("add_up");
    await showsCode(/return add_up\(/);
    await showsCode(/def add_up\(/);
    await screenshot(page, "vscode-selection");
    await page.keyboard.press("Escape");
    await run("File: Revert File");
  });

  test("a selection that cannot be extracted is told why", async () => {
    await openFile("evens.py");
    await lens(/\(3, \d+\) · fine/);
    const refused = page.locator(".action-widget .monaco-list-row.option-disabled", { hasText: "Extract the selection" });
    await refactorLines(3, 4, refused);
    assert.match(await refused.innerText(), /refused: it yields/);
    await screenshot(page, "vscode-refusal");
    await page.keyboard.press("Escape");
  });

  test("advice hands its lines to the TypeScript server, which extracts them", async () => {
    await openFile("rows.ts");
    await lens(/\(13, 45\) · borderline/);
    // Only a server that has started knows this type.
    await eventually(async () => {
      await goTo("11:11");
      await run("Show or Focus Hover");
      await page.locator(".monaco-hover", { hasText: "const count: number" }).waitFor({ timeout: 5000 });
    });
    await page.keyboard.press("Escape");
    await goTo("1:18");
    await choose(/Select to refactor: Extract the loop/);
    await shows(".action-widget", /Extract to function in module scope/);
    await screenshot(page, "vscode-refactor");
    await pick(/Extract to function in module scope/);
    await showsCode(/function newFunction\(\w+: number[[\]]+\) \{\n.*for \(const /);
    await lens(/\(\d+, \d+\) · fine[^]*\(\d+, \d+\) · fine/);
    await page.keyboard.press("Escape");
    await run("File: Revert File");
  });

  test("an untitled Java document gets lenses", async () => {
    await run("File: New Untitled Text File");
    await shows(".tab.active", /Untitled/);
    await page.keyboard.insertText("class A { void f() { while (a) b(); } }");
    await run("Change Language Mode");
    await page.getByPlaceholder("Select Language Mode").fill("Java");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "(java)" }).first().click();
    await lens(/\(2, 4\)/);
  });

  test("a missing server gives one message that says what to do", async () => {
    writeFileSync(join(workspace, ".vscode/settings.json"), JSON.stringify({ "cyclens.path": join(workspace, "nowhere") }));
    await shows(".notification-toast", /cannot run ".*nowhere"\. Correct the setting cyclens\.path/);
    const messages = (await texts(".notification-toast")).filter((it) => it.includes("cyclens"));
    assert.equal(messages.length, 1, messages.join("\n"));
  });
});

test("a workspace that is not trusted cannot choose the binary, and runs no git", async (t) => {
  const workspace = folderWith({ "Sort.java": example("Sort.java"), own: '#!/bin/sh\ntouch "$0.ran"\n', ".vscode/settings.json": "" });
  chmodSync(join(workspace, "own"), 0o755);
  writeFileSync(join(workspace, ".vscode/settings.json"), JSON.stringify({ "cyclens.path": join(workspace, "own") }));
  ({ page, close } = await openVsCode(workspace, "Sort.java", { trusted: false }));
  t.after(close);
  await lens(/\(4, 11\)/);
  await shows(".statusbar", /Restricted Mode/);
  assert.ok(!existsSync(join(workspace, "own.ran")));
  const servers = execFileSync("ps", ["-eo", "args"], { encoding: "utf8" }).split("\n");
  assert.ok(servers.some((it) => it.endsWith("/server/cyclens server --no-git")));
});
