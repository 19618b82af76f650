import * as vscode from "vscode";
import type { Position, Range } from "vscode-languageclient";

import { linkNames } from "./names";
import { GraphPanel } from "./panel";
import { ProjectView } from "./project";
import { asRange } from "./protocol-ranges";
import { offerRename } from "./rename";
import { Server } from "./server";

/**
 * The server keeps the settings that it started with wherever later ones are empty. So it would not
 * notice that one of these was cleared.
 */
const CLEARABLE_SETTINGS = ["lens.min-nu", "thresholds.nu", "overrides", "languages", "exclude"];

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = new Server(context);
  const panel = new GraphPanel(context, started);
  const project = new ProjectView(started);
  server = started;
  context.subscriptions.push(
    panel,
    project,
    vscode.commands.registerCommand("cyclens.scan", () => project.scan()),
    vscode.commands.registerCommand("cyclens.refactor", refactor),
    vscode.commands.registerCommand("cyclens.restart", () => started.restart()),
    vscode.commands.registerCommand("cyclens.toggleLenses", () => toggle("lens.enable")),
    vscode.commands.registerCommand("cyclens.toggleMarks", () => toggle("lens.marks")),
    // For a server that is older than `cyclens.linkNames`.
    vscode.commands.registerCommand("cyclens.rename", (uri: string, at: Position) => offerRename(...started.place(uri, at))),
    vscode.commands.registerCommand("cyclens.linkNames", (uri: string, names: Range[][]) => linkNames(vscode.Uri.parse(uri), names)),
    vscode.commands.registerCommand("cyclens.showGraph", async (uri?: unknown, at?: Position) => {
      const editor = vscode.window.activeTextEditor;
      if (typeof uri === "string" && at) await panel.show(...started.place(uri, at));
      else if (editor) await panel.show(editor.document.uri, editor.selection.active);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      const needsRestart = ["path", ...CLEARABLE_SETTINGS].some((key) => event.affectsConfiguration(`cyclens.${key}`));
      if (needsRestart) await started.restart();
      if (event.affectsConfiguration("cyclens")) panel.refreshSoon();
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** Where cyclens has advice and no edit, the language's own extension may have the edit. */
async function refactor(uri: string, range: Range): Promise<void> {
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection: asRange(range) });
  await vscode.commands.executeCommand("editor.action.refactor");
}

async function toggle(key: string): Promise<void> {
  const settings = vscode.workspace.getConfiguration("cyclens");
  const isGlobal = settings.inspect(key)?.workspaceValue === undefined;
  await settings.update(key, !settings.get<boolean>(key), isGlobal);
}
