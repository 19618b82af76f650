import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";

import { asRange } from "./protocol-ranges";

/** Makes each new method's name a tab stop that is linked between its call and its declaration. */
export async function linkNames(uri: vscode.Uri, names: Range[][]): Promise<void> {
  const active = vscode.window.activeTextEditor;
  const editor = active?.document.uri.toString() === uri.toString() ? active : await vscode.window.showTextDocument(uri);
  const stops = names.flatMap((places, index) =>
    places.map(asRange).map((range) => {
      const snippet = new vscode.SnippetString().appendPlaceholder(editor.document.getText(range), index + 1);
      return new vscode.SnippetTextEdit(range, snippet);
    }),
  );
  const edit = new vscode.WorkspaceEdit();
  edit.set(uri, stops);
  await vscode.workspace.applyEdit(edit);
}
