// What VS Code needs done to the server's answers to show them well.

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
};
