// The HTML report and the SVG in real Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { BIG_METHOD, cyclens, eventually, example, folderWith, launchBrowser, screenshot } from "../support.js";

const MARKUP = "</script><img src=x onerror=alert(1)>";
const folder = folderWith({
  "shop/Orders.java": `package shop; ${example("Orders.java").replace("crate of ", MARKUP)}`,
  "Sort.java": example("Sort.java"),
  [`${MARKUP}.java`]: `class Many {\n${"void f() { }\n".repeat(300)}void broken( {\n}`,
});
let browser, page;
const trouble = [];
const column = (table, number) => page.locator(`${table} td:nth-child(${number})`).allInnerTexts();

async function open(name, ...commandLine) {
  writeFileSync(join(folder, name), cyclens(folder, ...commandLine));
  await page.goto(`file://${join(folder, name)}`);
}

before(async () => {
  browser = await launchBrowser();
  page = await browser.newPage({ offline: true });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
  await open("report.html", "report", "--format", "html");
});
after(() => browser.close());

test("the table is worst first, and sorts, pages and searches", async () => {
  assert.equal(await page.locator("#summary").innerText(), "306 functions in 3 files, 2 warned (0.7%), 0 tangled");
  assert.deepEqual((await column("#functions", 1)).slice(0, 2), ["Orders.restock", "Orders.total"]);
  assert.match(await page.locator("#terms").innerText(), /cyclomatic complexity[^]*limit is 20[^]*limit is 35[^]*145 or more/);
  assert.deepEqual((await column("#functions", 8)).slice(0, 3), ["borderline", "borderline", "fine"]);
  await screenshot(page, "report");
  await page.locator("#functions th button", { hasText: "ω" }).click();
  assert.deepEqual((await column("#functions", 3)).slice(0, 3), ["49", "20", "12"]);
  await page.locator("#more").click();
  assert.equal((await column("#functions", 1)).length, 306);
  await page.locator("#search").fill("sort BUB");
  assert.deepEqual(await column("#functions", 1), ["Sort.bubble"]);
});

test("packages are totalled, and a package or a point narrows the table", async () => {
  assert.deepEqual(await page.locator("#packages tbody tr").first().locator("td").allInnerTexts(), ["shop", "3", "2", "0", "66.7%", "23", "81"]);
  const { width, height } = await page.locator("#plane").boundingBox();
  const [nuEnd, omegaEnd] = [1.1 * 13, 1.1 * 49];
  await page.locator("#plane").click({ position: { x: 48 + ((width - 60) * 13) / nuEnd, y: height - 36 - ((height - 46) * 49) / omegaEnd } });
  assert.deepEqual(await column("#functions", 1), ["Orders.total"]);
  await page.locator("#packages button", { hasText: "shop" }).click();
  assert.equal(await page.locator("#matches").innerText(), "3 functions");
});

test("a warned function shows its hints and graph, and all text stays text", async () => {
  await page.locator("#functions button", { hasText: "Orders.restock" }).click();
  await page.locator("#cycles button").first().click();
  assert.match(await page.locator("#messages").innerText(), /nesting is 46[^]*Flatten lines/);
  const width = async () => (await page.locator("#graph svg").boundingBox()).width;
  const whole = await width();
  await page.getByLabel("Zoom out").click();
  assert.ok((await width()) < whole);
  assert.equal(await page.locator("#graph .lit").count(), 1);
  assert.ok((await page.locator("#graph").textContent()).includes(MARKUP.slice(0, 20)));
  assert.ok((await page.locator("#errors").textContent()).includes(MARKUP));
  await screenshot(page, "report-detail");
  assert.deepEqual([await page.locator("img").count(), trouble], [0, []]);
});

test("hotspots sort the table and are plotted", async () => {
  const git = (...words) => execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...words], { cwd: folder });
  git("init", "-q");
  for (const step of [1, 2, 3]) {
    writeFileSync(join(folder, "Hot.java"), `class Hot { void f() { ${"if (a) b(); ".repeat(11)} } } // ${step}`);
    git("add", "Hot.java", "shop");
    git("commit", "-m", "step");
  }
  await open("hotspots.html", "report", "--hotspots", "--format", "html");
  assert.deepEqual((await column("#functions", 1)).slice(0, 3), ["Hot.f", "Orders.restock", "Orders.total"]);
  assert.deepEqual([(await column("#functions", 8))[0], (await column("#functions", 9))[0]], ["3", "132"]);
  await page.locator("#plotted", { hasText: "changes against score" }).waitFor();
  await screenshot(page, "report-hotspots");
  await page.locator("#by-changes").uncheck();
  assert.equal(await page.locator("#plotted").innerText(), "ν against ω");
});

test("each cycle of the SVG lights on its own", async () => {
  await open("bubble.svg", "graph", "Sort.java", "--function", "bubble");
  const lit = () => page.locator(".glow").evaluateAll((glows) => glows.map((glow) => getComputedStyle(glow).display !== "none"));
  assert.deepEqual(await lit(), [false, false, false, false]);
  await page.locator("#cycle-2 .row").click();
  await page.mouse.move(0, 0);
  assert.deepEqual(await lit(), [false, false, true, false]);
});

/** Whether the top of what `selector` names is within the window, and within `frame`. */
const isInView = (selector, frame) =>
  page.locator(selector).evaluate((element, frameSelector) => {
    const { top } = element.getBoundingClientRect();
    const view = element.closest(frameSelector).getBoundingClientRect();
    return top >= Math.max(0, view.top) && top < Math.min(element.ownerDocument.defaultView.innerHeight, view.bottom);
  }, frame);

test("a big graph opens at its heaviest cycle, in the report and as an SVG", async () => {
  writeFileSync(join(folder, "Big.java"), BIG_METHOD);
  await open("big.html", "report", "Big.java", "--format", "html");
  await page.locator("#functions button", { hasText: "Big.big" }).click();
  await page.locator("#cycles button[aria-pressed=true]", { hasText: "round while (more(" }).waitFor();
  assert.ok(await isInView("#cycle-0.lit .area", "#graph"));
  await screenshot(page, "report-big");
  await page.locator("#cycles button").last().click();
  assert.ok(await isInView("#graph .lit .area", "#graph"));
  assert.equal(await page.locator("#graph").evaluate((graph) => graph.scrollLeft), 0);

  await open("big.svg", "graph", "Big.java:2");
  await eventually(async () => assert.ok(await isInView(".cycle:focus .area", "svg")));
  await screenshot(page, "svg-big");
});

test("in edition 2 the page goes by load, and leaves out the score", async () => {
  writeFileSync(join(folder, "reminders.py"), example("reminders.py"));
  await open("load.html", "report", "reminders.py", "shop", "--edition", "2", "--format", "html");
  assert.equal(await page.locator("#summary").innerText(), "4 functions in 2 files, 1 tangled, 2 borderline");
  const text = await page.locator("body").innerText();
  assert.match(text, /also has a load of 99 or more/);
  assert.doesNotMatch(text, /score/i);
  assert.deepEqual(await column("#functions", 6), ["152", "64", "43", "0"]);
});
