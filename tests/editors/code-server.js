// Starts VS Code, as code-server in Chromium, with the packaged extension installed.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

import { PATIENCE, eventually, folderWith, launchBrowser, root } from "../support.js";

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "security.workspace.trust.startupPrompt": "never",
  "js/ts.tsserver.automaticTypeAcquisition.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.autoClosingBrackets": "never",
  "editor.quickSuggestions": { other: "off" },
};

export async function openVsCode(workspace, file, { trusted }) {
  const home = folderWith({ "data/User/settings.json": JSON.stringify(SETTINGS) });
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: home, XDG_DATA_HOME: home };
  const folders = ["--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  execFileSync("code-server", [...folders, "--install-extension", join(root, "editors/vscode/cyclens.vsix")], { env });

  const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const server = spawn("code-server", [...folders, ...flags, ...(trusted ? ["--disable-workspace-trust"] : [])], { env, detached: true });
  const stop = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  process.on("exit", stop);
  let log = "";
  server.stdout.on("data", (chunk) => (log += chunk));
  const host = await eventually(() => log.match(/listening on http:\/\/([\d.:]+)/)[1]);

  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  page.setDefaultTimeout(1000 * PATIENCE);
  // Without the host in the file's URI, lenses cannot be clicked and there are no squiggles.
  const payload = JSON.stringify([["openFile", `vscode-remote://${host}${join(workspace, file)}`]]);
  await page.goto(`http://${host}/?${new URLSearchParams({ folder: workspace, payload })}`);
  const close = async () => {
    await browser.close();
    if (stop()) await once(server, "exit");
  };
  return { page, close };
}
