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

/** The answer to `cyclens/workspace`. */
export interface Worst {
  functions: WorstFunction[];
  total: number;
  files: number;
  notes: string[];
}

export interface WorstFunction {
  uri: string;
  range: Range;
  name: string;
  title: string;
  level: "borderline" | "tangled";
  load: number;
}

export interface ToWebview {
  graph: Graph | null;
  /** The index of the lit cycle. */
  lit: number | null;
}

export type FromWebview =
  | { kind: "ready" }
  /** `reveals` tells whether the editor should scroll to the cycle. */
  | { kind: "cycle"; index: number | null; reveals: boolean }
  | { kind: "line"; line: number };
