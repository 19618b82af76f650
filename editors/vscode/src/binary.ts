// Finds the server: the setting, else the one in this extension, else the one on PATH.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const NAME = process.platform === "win32" ? "cyclens.exe" : "cyclens";

/** Rejects with a message that says what to do. */
export async function findServer(context: vscode.ExtensionContext): Promise<string> {
  const configured = configuredPath();
  const candidates = configured ? expand(configured) : [context.asAbsolutePath(path.join("server", NAME)), ...onPath(NAME)];
  for (const candidate of candidates) {
    if (await runs(candidate)) return candidate;
  }
  throw new Error(
    configured
      ? `cyclens cannot run "${configured}". Correct the setting cyclens.path, or clear it to use the bundled server.`
      : 'cyclens found no server for this system. Run "pip install ." in a clone of cyclens, or set cyclens.path.',
  );
}

function configuredPath(): string | undefined {
  const settings = vscode.workspace.getConfiguration("cyclens");
  return vscode.workspace.isTrusted ? settings.get<string>("path") : settings.inspect<string>("path")?.globalValue;
}

function expand(configured: string): string[] {
  const expanded = configured.replace(/^~(?=[/\\])/, () => homedir());
  if (path.isAbsolute(expanded)) return [expanded];
  if (path.basename(expanded) === expanded) return onPath(expanded);
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, expanded));
}

/** A relative entry of PATH would let the workspace choose the binary. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

async function runs(binary: string): Promise<boolean> {
  try {
    return (await promisify(execFile)(binary, ["--version"], { timeout: 10_000 })).stdout.startsWith("cyclens");
  } catch {
    return false;
  }
}
