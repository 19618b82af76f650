// Builds cyclens.vsix with the server inside, marked for this platform. CYCLENS names a binary to
// use instead of building one, and VSCODE_TARGET the platform that it is for.

import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

process.chdir(import.meta.dirname);
const root = join("..", "..");
const target = process.env.VSCODE_TARGET ?? `${process.platform}-${process.arch}`;
const name = target.startsWith("win32") ? "cyclens.exe" : "cyclens";

/** @returns {string} the path of the release binary */
function buildServer() {
  execFileSync("cargo", ["build", "--release", "--locked"], { cwd: root, stdio: "inherit" });
  const metadata = execFileSync("cargo", ["metadata", "--no-deps", "--format-version=1"], { cwd: root, encoding: "utf8" });
  return join(JSON.parse(metadata).target_directory, "release", name);
}

/**
 * @param {string[]} inputs the files of a bundle
 * @returns {string[]} the licence of each package among them
 */
function bundledNotices(inputs) {
  const folders = new Set(inputs.flatMap((input) => input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return [...folders].map((folder) => {
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${folder} has no licence to ship`);
    const rule = "=".repeat(80);
    return `${rule}\n${folder.split("node_modules/").at(-1)}\n${rule}\n\n${readFileSync(join(folder, licence), "utf8")}`;
  });
}

for (const folder of ["dist", "server"]) rmSync(folder, { recursive: true, force: true });
cpSync(process.env.CYCLENS ?? buildServer(), join("server", name));
cpSync(join(root, "docs", "rules"), join("dist", "rules"), { recursive: true });
writeFileSync(join("dist", "LICENSE.txt"), ["LICENSE-MIT", "LICENSE-APACHE"].map((it) => readFileSync(join(root, it))).join("\n"));

const bundle = { absWorkingDir: process.cwd(), bundle: true, minify: true, target: "es2022" };
const extension = await build({ ...bundle, entryPoints: ["src/extension.ts"], outfile: "dist/extension.js", platform: "node", external: ["vscode"], metafile: true });
const notices = [readFileSync(join(root, "LICENSE-THIRD-PARTY"), "utf8"), ...bundledNotices(Object.keys(extension.metafile.inputs))];
writeFileSync(join("dist", "LICENSE-THIRD-PARTY.txt"), notices.join("\n"));
await build({ ...bundle, entryPoints: ["webview/main.ts"], outfile: "dist/webview.js", loader: { ".css": "text" } });
await createVSIX({ packagePath: "cyclens.vsix", target, dependencies: false, allowMissingRepository: true, skipLicense: true });
