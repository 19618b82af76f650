// The view of the project's worst functions. Nothing is scanned until the user asks.
import * as vscode from "vscode";

import type { Worst, WorstFunction } from "./protocol";
import { asRange } from "./protocol-ranges";
import type { Server } from "./server";

const LIMIT = 500;
const PAUSE_MS = 400;

export class ProjectView implements vscode.TreeDataProvider<WorstFunction>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView("cyclens.worst", { treeDataProvider: this });
  private readonly subscriptions: vscode.Disposable[] = [this.changed, this.view];
  private worst: Worst | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Whether files may have changed on disk since the last scan. */
  private isOutdated = false;

  constructor(private readonly server: Server) {
    const { workspace } = vscode;
    const rescan = (): void => this.refreshSoon(true);
    this.subscriptions.push(
      workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === "file" && this.refreshSoon(false)),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("cyclens") && rescan()),
      workspace.onDidSaveTextDocument(rescan),
      workspace.onDidDeleteFiles(rescan),
      workspace.onDidRenameFiles(rescan),
      workspace.onDidChangeWorkspaceFolders(rescan),
    );
  }

  async scan(): Promise<void> {
    await vscode.commands.executeCommand("cyclens.worst.focus");
    const options = { location: vscode.ProgressLocation.Notification, title: "cyclens: measuring the project", cancellable: true };
    await vscode.window.withProgress(options, async (progress, cancelled) => {
      let shown = 0;
      const worst = await this.server.worst({ limit: LIMIT }, cancelled, (message, percentage) => {
        progress.report({ message, increment: percentage - shown });
        shown = percentage;
      });
      this.show(worst);
    });
  }

  getChildren(parent?: WorstFunction): WorstFunction[] {
    return parent ? [] : (this.worst?.functions ?? []);
  }

  getTreeItem({ uri, range, name, title, level, load }: WorstFunction): vscode.TreeItem {
    const file = vscode.Uri.parse(uri);
    const colour = new vscode.ThemeColor(level === "tangled" ? "problemsErrorIcon.foreground" : "problemsWarningIcon.foreground");
    return {
      label: name,
      description: `${title} · load ${load}`,
      tooltip: `${name} ${title}\n${vscode.workspace.asRelativePath(file)}:${range.start.line + 1}`,
      iconPath: new vscode.ThemeIcon("circle-filled", colour),
      command: { title: "Go to Function", command: "vscode.open", arguments: [file, { selection: asRange(range) }] },
    };
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private refreshSoon(isOutdated: boolean): void {
    if (!this.worst) return;
    this.isOutdated ||= isOutdated;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const reuse = !this.isOutdated;
      this.isOutdated = false;
      // After a failure the list stays, and the client has logged the cause.
      this.server.worst({ limit: LIMIT, reuse }).then((worst) => this.show(worst), () => undefined);
    }, PAUSE_MS);
  }

  private show(worst: Worst | undefined): void {
    if (!worst) return;
    this.worst = worst;
    const { functions, total, files, notes } = worst;
    const part = functions.length < total ? `The worst ${functions.length} of ` : "";
    this.view.message = [`${part}${total} warned in ${files} ${files === 1 ? "file" : "files"}`, ...notes].join("; ");
    this.changed.fire();
  }
}
