import * as vscode from "vscode";

/** A Java server needs a moment to see the new method. */
const ATTEMPTS = 4;
const PAUSE_MS = 300;

/** Puts the cursor on a new method's name, and starts a rename if some extension can do one. */
export async function offerRename(uri: vscode.Uri, position: vscode.Position): Promise<void> {
  const editor = await vscode.window.showTextDocument(uri, { selection: new vscode.Range(position, position) });
  const version = editor.document.version;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const renames = await canRename(uri, position);
    const userMovedOn =
      vscode.window.activeTextEditor !== editor || editor.document.version !== version || !editor.selection.active.isEqual(position);
    if (userMovedOn) return;
    if (renames) return vscode.commands.executeCommand("editor.action.rename");
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
}

/** Asks for the edit without applying it. `prepareRename` says yes to any word, even with no provider. */
async function canRename(uri: vscode.Uri, position: vscode.Position): Promise<boolean> {
  try {
    const command = "vscode.executeDocumentRenameProvider";
    const edit = await vscode.commands.executeCommand<vscode.WorkspaceEdit | undefined>(command, uri, position, "renamedByCyclens");
    return (edit?.size ?? 0) > 0;
  } catch {
    return false;
  }
}
