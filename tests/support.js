// What the tests in JavaScript share. CYCLENS names the binary.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium } from "playwright-core";

export const root = dirname(import.meta.dirname);
export const binary = process.env.CYCLENS ?? join(root, "target/debug/cyclens");
export const example = (name) => readFileSync(join(root, "examples", name), "utf8");

export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "cyclens-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function cyclens(folder, ...commandLine) {
  return spawnSync(binary, commandLine, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 }).stdout;
}

/** A Chromium that reaches nothing but this machine. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/** In seconds. It only turns a hang into a failure. */
export const PATIENCE = Number(process.env.PATIENCE ?? 90);

/** Tries `check` until it stops throwing. */
export async function eventually(check) {
  for (const deadline = Date.now() + 1000 * PATIENCE; ; await sleep(100)) {
    try {
      return await check();
    } catch (failure) {
      if (Date.now() > deadline) throw failure;
    }
  }
}

/** Keeps a screenshot, if SCREENSHOTS names a folder. */
export async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

/** A method with a tall graph. Its heaviest cycle is the loop at the end, whose first line is long. */
export const BIG_METHOD = `class Big {
  void big() {
${"    if (a) return;\n".repeat(60)}    while (more(${"argument, ".repeat(20)}last)) {
${"      if (d) heavy(); else light();\n".repeat(4)}    }
  }
}
`;
