// The picture beside the code. The server draws it; this keeps it in step with the editor.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

import type { FromWebview, Graph, ToWebview } from "./protocol";
import { asRange } from "./protocol-ranges";
import type { Server } from "./server";

const DEBOUNCE_MS = 120;

interface Subject {
  document: vscode.TextDocument;
  /** Of the function's name, moved along with edits. */
  offset: number;
  graph: Graph | null;
  identity: string;
  lit: number | null;
}

export class GraphPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private subject: Subject | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly light = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightStrongBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.wordHighlightStrongForeground"),
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
    vscode.window.onDidChangeVisibleTextEditors(() => this.decorate()),
  );

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {}

  async show(uri: vscode.Uri, position: vscode.Position): Promise<void> {
    const document = await vscode.workspace.openTextDocument(uri);
    const graph = await this.server.graph(document, position);
    if (!graph) {
      void vscode.window.showInformationMessage("cyclens: the cursor is not in a function.");
      return;
    }
    this.subject = { document, offset: document.offsetAt(asRange(graph.range).start), graph, identity: graph.identity, lit: null };
    this.panel ??= this.open();
    this.panel.reveal(undefined, true);
    this.present();
  }

  refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), DEBOUNCE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.light, this.listeners).dispose();
    this.panel?.dispose();
  }

  private open(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel("cyclens.graph", "cyclens", place, { enableScripts: true, localResourceRoots: [] });
    void vscode.workspace.fs.readFile(vscode.Uri.joinPath(assets, "webview.js")).then((script) => {
      panel.webview.html = page(new TextDecoder().decode(script));
    });
    panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = this.subject = undefined;
      this.decorate();
    });
    return panel;
  }

  private async receive(message: FromWebview): Promise<void> {
    const subject = this.subject;
    if (!subject) return;
    if (message.kind === "line") {
      const line = subject.document.lineAt(Math.min(message.line, subject.document.lineCount) - 1);
      const start = line.range.start.translate(0, line.firstNonWhitespaceCharacterIndex);
      const viewColumn = this.editors()[0]?.viewColumn ?? vscode.ViewColumn.One;
      await vscode.window.showTextDocument(subject.document, { viewColumn, selection: new vscode.Range(start, start) });
    } else if (message.kind === "cycle") {
      subject.lit = message.index;
      const [first] = this.decorate();
      const [editor] = this.editors();
      if (message.reveals && first && editor) revealLine(editor, first.start.line);
      // The page lit this one by itself, and a picture that was still on its way may have put it out.
      if (!message.reveals) this.present();
    } else {
      this.present();
    }
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document !== this.subject?.document || contentChanges.length === 0) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= this.subject.offset) this.subject.offset += text.length - rangeLength;
    }
    this.refreshSoon();
  }

  private async refresh(): Promise<void> {
    const subject = this.subject;
    if (!subject) return;
    const { document } = subject;
    const version = document.version;
    const graph = await this.server.graph(document, document.positionAt(subject.offset), subject.identity);
    if (subject !== this.subject || version !== document.version) return;
    if (graph) {
      subject.identity = graph.identity;
      subject.offset = document.offsetAt(asRange(graph.range).start);
    }
    // With another number of cycles, the same index would light another cycle.
    if (graph?.cycles?.length !== subject.graph?.cycles?.length) subject.lit = null;
    subject.graph = graph;
    this.present();
  }

  private present(): void {
    if (!this.panel || !this.subject) return;
    const message: ToWebview = { graph: this.subject.graph, lit: this.subject.lit };
    this.panel.title = message.graph?.name ?? "cyclens";
    void this.panel.webview.postMessage(message);
    this.decorate();
  }

  /** Lights the chosen cycle in the editors, and returns its ranges. */
  private decorate(): vscode.Range[] {
    const ranges = this.subject?.graph?.cycles?.[this.subject.lit ?? -1]?.ranges.map(asRange) ?? [];
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.light, editor.document === this.subject?.document ? ranges : []);
    }
    return ranges;
  }

  private editors(): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter((editor) => editor.document === this.subject?.document);
  }
}

/** Revealing the code itself would scroll sideways to the end of a long line. */
function revealLine(editor: vscode.TextEditor, line: number): void {
  const isVisible = editor.visibleRanges.some((range) => range.start.line <= line && line <= range.end.line);
  if (!isVisible) editor.revealRange(new vscode.Range(line, 0, line, 0), vscode.TextEditorRevealType.InCenter);
}

/** The page may load nothing at all. Its one script is inline, and adds the styles itself. */
function page(script: string): string {
  const nonce = randomUUID();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'">
</head>
<body><script nonce="${nonce}">${script}</script></body>
</html>`;
}
