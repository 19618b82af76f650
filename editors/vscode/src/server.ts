// The life of the language client, and the requests of cyclens's own that it makes.
import { randomUUID } from "node:crypto";

import * as vscode from "vscode";
import { LanguageClient, type Position, type StaticFeature, WorkDoneProgress } from "vscode-languageclient/node";

import { findServer } from "./binary";
import { looks } from "./looks";
import type { Graph, Worst } from "./protocol";

const LANGUAGES = ["java", "python", "javascript", "javascriptreact", "typescript", "typescriptreact", "go", "rust", "kotlin", "csharp", "vue", "svelte"];
const COMMANDS = ["cyclens.showGraph", "cyclens.rename", "cyclens.linkNames", "cyclens.refactor"];

export class Server {
  private client: LanguageClient | undefined;
  /** Restarts run one after another. */
  private settled: Promise<void> = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel("cyclens", { log: true });

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.output);
  }

  restart(): Promise<void> {
    this.settled = this.settled.then(() => this.stop()).then(() => this.start()).catch(complain);
    return this.settled;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch(() => undefined);
  }

  async graph(document: vscode.TextDocument, position: vscode.Position, identity?: string): Promise<Graph | null> {
    if (!this.client?.isRunning()) return null;
    const params = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    return this.client.sendRequest<Graph | null>("cyclens/graph", { ...params, identity });
  }

  /** Undefined if it was cancelled, or no server runs. */
  async worst(
    params: { limit: number; reuse?: boolean },
    cancelled = new vscode.CancellationTokenSource().token,
    onProgress?: (message: string, percentage: number) => void,
  ): Promise<Worst | undefined> {
    await this.settled;
    if (!this.client?.isRunning()) return undefined;
    const workDoneToken = randomUUID();
    const listener = this.client.onProgress(WorkDoneProgress.type, workDoneToken, (value) => {
      if (value.kind === "report") onProgress?.(value.message ?? "", value.percentage ?? 0);
    });
    try {
      return await this.client.sendRequest<Worst>("cyclens/workspace", { ...params, workDoneToken }, cancelled);
    } catch (error) {
      if (cancelled.isCancellationRequested) return undefined;
      throw error;
    } finally {
      listener.dispose();
    }
  }

  /** The arguments of a command that the server made, as VS Code's types. */
  place(uri: string, position: Position): [vscode.Uri, vscode.Position] {
    return [vscode.Uri.parse(uri), new vscode.Position(position.line, position.character)];
  }

  private async start(): Promise<void> {
    const client: LanguageClient = new LanguageClient(
      "cyclens",
      { command: await findServer(this.context), args: vscode.workspace.isTrusted ? ["server"] : ["server", "--no-git"] },
      {
        documentSelector: ["file", "untitled", "jdt"].flatMap((scheme) => LANGUAGES.map((language) => ({ language, scheme }))),
        initializationOptions: () => vscode.workspace.getConfiguration("cyclens"),
        outputChannel: this.output,
        middleware: {
          ...looks,
          workspace: {
            // A change of cyclens.path stops this client, and sending to it then would raise a second message.
            didChangeConfiguration: (sections, next) => this.settled.then(() => (client.isRunning() ? next(sections) : undefined)),
          },
        },
      },
    );
    this.client = client;
    client.registerFeature(this.extensions());
    await client.start();
  }

  private extensions(): StaticFeature {
    const ruleDocs = vscode.Uri.joinPath(this.context.extensionUri, "dist", "rules").toString();
    return {
      fillClientCapabilities(capabilities) {
        capabilities.experimental = { cyclens: { commands: COMMANDS, ruleDocs } };
      },
      getState: () => ({ kind: "static" }),
      initialize: () => undefined,
      clear: () => undefined,
    };
  }
}

function complain(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  // Brackets would make a link of a path.
  void vscode.window.showErrorMessage(message.replaceAll("](", "] ("), "Open Settings").then((choice) => {
    if (choice) void vscode.commands.executeCommand("workbench.action.openSettings", "cyclens.path");
  });
}
