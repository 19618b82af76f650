// Prints LICENSE-THIRD-PARTY: the notices of all that is linked into the binary, on any system.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const PREFACE = `cyclens is linked with the packages below. \`node packaging/notices.mjs\` writes this file.

It also holds Rust's standard library (MIT OR Apache-2.0, copyright The Rust Project Developers)
and, in the builds for musl, that C library (MIT, copyright Rich Felker and others).
`;

/** @returns {any[]} the packages whose code can reach the binary, which leaves out macros and build tools */
function linkedPackages() {
  const flags = ["metadata", "--locked", "--format-version=1"];
  const metadata = JSON.parse(execFileSync("cargo", flags, { cwd: import.meta.dirname, encoding: "utf8", maxBuffer: 1 << 28 }));
  const packages = new Map(metadata.packages.map((crate) => [crate.id, crate]));
  const nodes = new Map(metadata.resolve.nodes.map((node) => [node.id, node]));
  const reached = new Set([metadata.resolve.root]);
  for (const id of reached) {
    for (const dependency of nodes.get(id).deps) {
      const isNormal = dependency.dep_kinds.some((use) => use.kind === null);
      const isMacro = packages.get(dependency.pkg).targets.some((target) => target.kind.includes("proc-macro"));
      if (isNormal && !isMacro) reached.add(dependency.pkg);
    }
  }
  reached.delete(metadata.resolve.root);
  return [...reached].sort().map((id) => packages.get(id));
}

/**
 * Also those of the C code that a package carries.
 * @param {any} crate
 * @returns {string[]}
 */
function noticesOf(crate) {
  const entries = readdirSync(dirname(crate.manifest_path), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && /^(licen[cs]e|copying|copyright|notice)(?!.*\.rs$)/i.test(entry.name));
  const paths = files.map((file) => join(file.parentPath, file.name)).sort();
  const texts = paths.map((path) => readFileSync(path, "utf8").replace(/[ \t\r]+$/gm, "").trim());
  return texts.length > 0 ? texts : [`Under ${crate.license}. The source and its notice are at ${crate.repository}.`];
}

/** @type {Map<string, Set<string>>} */
const packagesByText = new Map();
for (const crate of linkedPackages()) {
  for (const text of noticesOf(crate)) {
    const names = packagesByText.get(text) ?? new Set();
    packagesByText.set(text, names.add(`${crate.name} ${crate.version} (${crate.license})`));
  }
}
const rule = "=".repeat(80);
const sections = [...packagesByText].map(([text, names]) => `${rule}\n${[...names].join("\n")}\n${rule}\n\n${text}\n`);
process.stdout.write([PREFACE, ...sections].join("\n"));
