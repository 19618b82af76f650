// Shows the parts that the server drew, and reports clicks.

import type { FromWebview, Graph, ToWebview } from "../src/protocol";
import pageStyle from "./page.css";

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

/** Below this share of its size, the code in a graph is too small to read. */
const READABLE_SCALE = 0.85;
const MARGIN = 16;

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
/** The graph's size as a share of its own. Until the user chooses one, it fits the width as far as it stays readable. */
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
  const whole = Math.min(drawing.clientWidth / width, (drawing.clientHeight - MARGIN) / height);
  scale = choose(graph.getBoundingClientRect().width / width, whole);
  graph.style.maxWidth = scale === undefined ? `max(100%, ${width * READABLE_SCALE}px)` : "none";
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

/** Scrolls the graph up or down, if the lit cycle is not in view. */
function scrollToLitCycle(): void {
  const cycle = drawing.querySelector(".lit .area")?.getBoundingClientRect();
  const view = drawing.getBoundingClientRect();
  if (!cycle || (cycle.top >= view.top && cycle.bottom <= view.bottom)) return;
  drawing.scrollTop += cycle.top - view.top - Math.max(MARGIN, (view.height - cycle.height) / 2);
}

/** A graph that is too tall for the panel opens at its heaviest cycle, unless one is lit already. */
function openGraph(lit: number | null): void {
  drawing.scrollTo(0, 0);
  if (lit === null && drawing.scrollHeight > drawing.clientHeight) {
    light(0);
    extension.postMessage({ kind: "cycle", index: 0, reveals: false });
  }
  scrollToLitCycle();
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
  const isNew = graph.identity !== shown?.identity;
  if (isNew) scale = undefined;
  const { scrollLeft, scrollTop } = drawing;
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
      scrollToLitCycle();
      extension.postMessage({ kind: "cycle", index: chosen, reveals: true });
    };
  });
  light(lit);
  if (isNew) openGraph(lit);
  else drawing.scrollTo(scrollLeft, scrollTop);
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
