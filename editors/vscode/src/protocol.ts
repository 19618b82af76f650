// What the server, the extension and the webview tell each other.

import type { Range } from "vscode-languageclient";

/** The answer to `cyclens/graph`. A stale function has no cycles and no parts. */
export interface Graph {
  identity: string;
  name: string;
  title: string;
  range: Range;
  stale: boolean;
  cycles?: { weight: number; description: string; ranges: Range[] }[];
  parts?: { css: string; graph: string; plane: string };
}

export interface ToWebview {
  graph: Graph | null;
  /** The index of the lit cycle. */
  lit: number | null;
}

export type FromWebview = { kind: "ready" } | { kind: "cycle"; index: number | null } | { kind: "line"; line: number };
