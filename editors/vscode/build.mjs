// Builds cyclens.vsix with the server inside, marked for this platform. CYCLENS names a binary to
// use instead of building one, and VSCODE_TARGET the platform that it is for.

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

for (const folder of ["dist", "server"]) rmSync(folder, { recursive: true, force: true });
cpSync(process.env.CYCLENS ?? buildServer(), join("server", name));
cpSync(join(root, "docs", "rules"), join("dist", "rules"), { recursive: true });
writeFileSync(join("dist", "LICENSE.txt"), ["LICENSE-MIT", "LICENSE-APACHE"].map((it) => readFileSync(join(root, it))).join("\n"));

const bundle = { absWorkingDir: process.cwd(), bundle: true, minify: true, target: "es2022" };
await build({ ...bundle, entryPoints: ["src/extension.ts"], outfile: "dist/extension.js", platform: "node", external: ["vscode"] });
await build({ ...bundle, entryPoints: ["webview/main.ts"], outfile: "dist/webview.js", loader: { ".css": "text" } });
await createVSIX({ packagePath: "cyclens.vsix", target, dependencies: false, allowMissingRepository: true, skipLicense: true });
