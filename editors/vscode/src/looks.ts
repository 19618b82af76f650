// What VS Code needs done to the server's answers to show them well.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient";

export const looks: Middleware = {
  // A lens has no colour of its own, so its sign carries that of the level.
  async provideCodeLenses(document, token, next) {
    const lenses = await next(document, token);
    for (const { command } of lenses ?? []) {
      if (command) command.title = command.title.replace(/^⚠/, command.title.includes("· tangled") ? "🔴" : "🟡");
    }
    return lenses;
  },

  // A link to a Markdown file would open its source.
  handleDiagnostics(uri, diagnostics, next) {
    for (const { code } of diagnostics) {
      if (typeof code === "object") {
        code.target = vscode.Uri.from({ scheme: "command", path: "cyclens.explain", query: JSON.stringify([code.value]) });
      }
    }
    next(uri, diagnostics);
  },
};

export async function explain(context: vscode.ExtensionContext, rule: unknown): Promise<void> {
  const page = vscode.Uri.joinPath(context.extensionUri, "dist", "rules", rule === "nesting" ? "nesting.md" : "drift.md");
  await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
}
