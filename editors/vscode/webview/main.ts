// Shows the parts that the server drew, and reports clicks.

import type { FromWebview, Graph, ToWebview } from "../src/protocol";
import pageStyle from "./page.css";

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

const extension = acquireVsCodeApi();
const style = new CSSStyleSheet();
document.adoptedStyleSheets = [style];

const side = element("aside", document.body);
const heading = element("h1", side);
const subtitle = element("p", side);
const cycleFold = fold("Cycles by weight. Click one to light it.", true);
const cycles = element("nav", cycleFold);
const plane = element("figure", fold("This file's functions, ν against ω", matchMedia("(min-width: 720px)").matches));
const zoomBar = element("menu", side);
const drawing = element("main", document.body);
let shown: Graph | null = null;
/** The graph's size as a share of its own. Until the user chooses one, it fits the width. */
let scale: number | undefined;

function fold(label: string, isOpen: boolean): HTMLElement {
  const details = Object.assign(element("details", side), { open: isOpen });
  element("summary", details, label);
  return details;
}

/** `choose` is given the scale of now, and the one at which the whole graph is in view. */
function zoom(choose: (now: number, whole: number) => number | undefined): void {
  const graph = drawing.querySelector("svg");
  if (!graph) return;
  const { width, height } = graph.viewBox.baseVal;
  const room = innerHeight - (getComputedStyle(side).position === "fixed" ? 16 : side.offsetHeight + 16);
  scale = choose(graph.getBoundingClientRect().width / width, Math.min(drawing.clientWidth / width, room / height));
  graph.style.maxWidth = scale === undefined ? "100%" : "none";
  graph.style.width = `${width * (scale ?? 1)}px`;
}

const bounded = (wanted: number): number => Math.min(4, Math.max(0.02, wanted));
const ZOOMS: [string, Parameters<typeof zoom>[0]][] = [
  ["−", (now) => bounded(now / 1.25)],
  ["+", (now) => bounded(now * 1.25)],
  ["Fit", (_, whole) => whole],
  ["Reset", () => undefined],
];
for (const [label, choose] of ZOOMS) element("button", zoomBar, label).onclick = () => zoom(choose);
drawing.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  zoom((now) => bounded(now * Math.exp(-event.deltaY / 400)));
});

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, parent: Element, text = ""): HTMLElementTagNameMap[Tag] {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function asSvg(markup: string): Element {
  return new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
}

function light(lit: number | null): void {
  [...cycles.children].forEach((button, index) => {
    button.ariaPressed = String(index === lit);
    document.getElementById(`cycle-${index}`)?.classList.toggle("lit", index === lit);
  });
}

function show({ graph, lit }: ToWebview): void {
  // While the function is broken its last picture stays, dimmed.
  const keepsPicture = !graph || graph.identity === shown?.identity;
  document.body.classList.toggle("stale", !graph?.parts);
  heading.textContent = graph?.name ?? heading.textContent;
  subtitle.textContent = graph?.title ?? "This function is no longer in the file.";
  if (!graph?.parts) {
    if (!keepsPicture) for (const part of [cycles, drawing, plane]) part.replaceChildren();
    return;
  }
  if (graph.identity !== shown?.identity) {
    scrollTo(0, 0);
    scale = undefined;
  }
  shown = graph;
  style.replaceSync(pageStyle + graph.parts.css);
  drawing.replaceChildren(asSvg(graph.parts.graph));
  zoom(() => scale);
  plane.replaceChildren(asSvg(graph.parts.plane));
  cycles.replaceChildren();
  graph.cycles?.forEach(({ weight, description }, index) => {
    const button = element("button", cycles);
    element("b", button, String(weight));
    element("span", button, description);
    button.onclick = () => {
      const chosen = button.ariaPressed === "true" ? null : index;
      light(chosen);
      document.querySelector(".lit .area")?.scrollIntoView({ block: "nearest" });
      extension.postMessage({ kind: "cycle", index: chosen });
    };
  });
  light(lit);
}

function followTheme(): void {
  const isLight = document.body.matches(".vscode-light, .vscode-high-contrast-light");
  document.documentElement.className = isLight ? "light" : "dark";
}

drawing.onclick = ({ target }) => {
  const line = target instanceof Element ? target.closest("[data-line]")?.getAttribute("data-line") : null;
  if (line) extension.postMessage({ kind: "line", line: Number(line) });
};
addEventListener("message", (event: MessageEvent<ToWebview>) => show(event.data));
new MutationObserver(followTheme).observe(document.body, { attributeFilter: ["class"] });
style.replaceSync(pageStyle);
followTheme();
extension.postMessage({ kind: "ready" });
