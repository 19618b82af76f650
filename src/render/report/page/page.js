// The script of the HTML report. Names, paths and code reach the page only as text.

/**
 * @typedef {{ warnings: string[], hints: [string, string | null][], picture: string }} Detail
 * @typedef {[string, number, number, number, boolean, number, number, number, number, number, Detail | null]} PackedFunction
 * @typedef {{ path: string, package: string, changes: number | null, errors: { line: number, message: string }[], functions: PackedFunction[] }} File
 * @typedef {{ name: string, place: string, package: string, nu: number, omega: number, drift: number,
 *   nesting: number, score: number, load: number, level: number, sign: string, severity: number, changes: number, hotspot: number,
 *   detail: Detail | null, haystack: string }} Fn
 * @typedef {{ name: string, functions: number, warned: number, tangled: number, nu: number, omega: number, sign: string }} Package
 */
/**
 * @template Row
 * @typedef {{ title: string, key: (row: Row) => string | number, cell?: (row: Row) => string | Node, style?: string }} Column
 */

const PAGE_ROWS = 200;
/** The most of the window's height that a graph takes, as in page.css. */
const GRAPH_HEIGHT_SHARE = 0.7;
const LEVELS = ["fine", "borderline", "tangled"];

/** @type {<T extends Element>(selector: string, type: new () => T) => T} */
const find = (selector, type) => {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page lacks ${selector}`);
  return found;
};
/** @param {string} selector */
const part = (selector) => find(selector, HTMLElement);

/** @type {(tag: string, content: string | Node, className?: string) => HTMLElement} */
const element = (tag, content, className = "") => {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(content);
  return made;
};
/** @type {(label: string, onclick: () => void) => HTMLElement} */
const button = (label, onclick) => Object.assign(element("button", label), { onclick });
/** @type {(number: number, noun: string) => string} */
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
/** @type {(part: number, whole: number) => string} */
const percent = (some, whole) => `${((100 * some) / Math.max(whole, 1)).toFixed(1)}%`;
/** @param {Fn} it */
const pair = (it) => `(${it.nu}, ${it.sign}${it.omega})`;

/** @type {{ limits: Record<string, number> & { drift: number }, gauge: "score" | "load", files: File[] }} */
const data = JSON.parse(part("#data").textContent);
/** @type {Fn[]} */
const functions = data.files.flatMap((file) =>
  file.functions.map(([name, line, nu, omega, exact, drift, nesting, score, load, level, detail]) => ({
    name,
    place: `${file.path}:${line}`,
    package: file.package || "(default package)",
    nu,
    omega,
    drift,
    nesting,
    score,
    load,
    level,
    sign: exact ? "" : "≤",
    severity: 1e12 * level + load,
    changes: file.changes ?? 0,
    hotspot: detail ? { score, load }[data.gauge] * (file.changes ?? 0) : 0,
    detail,
    haystack: `${name} ${file.path} ${file.package}`.toLowerCase(),
  })),
);

const hasHotspots = data.files.some((file) => file.changes !== null);

/**
 * A table that sorts by a click on a heading, at first by the column `sorted`, downward.
 * @template Row
 * @param {HTMLElement} table
 * @param {Column<Row>[]} columns
 * @param {number} sorted
 * @returns {(rows: Row[], limit: number) => void} shows the first rows in the current order
 */
function sortableTable(table, columns, sorted) {
  let direction = -1;
  /** @type {(rows: Row[], limit: number) => void} */
  const show = (rows, limit) => {
    const head = element("tr", "");
    columns.forEach((column, index) => {
      const sort = () => {
        direction = index === sorted ? -direction : column.style === "number" || column.style === "level" ? -1 : 1;
        sorted = index;
        show(rows, limit);
        table.querySelectorAll("th").item(index).querySelector("button")?.focus();
      };
      const heading = head.appendChild(element("th", button(column.title, sort), column.style === "number" ? "number" : ""));
      if (index === sorted) heading.ariaSort = direction < 0 ? "descending" : "ascending";
    });
    const key = columns[sorted]?.key ?? (() => 0);
    const ordered = rows.toSorted((a, b) => direction * (Number(key(a) > key(b)) - Number(key(a) < key(b))));
    const body = element("tbody", "");
    for (const row of ordered.slice(0, limit)) {
      const cells = columns.map((it) => element("td", it.cell?.(row) ?? String(it.key(row)), it.style));
      body.appendChild(element("tr", "")).append(...cells);
    }
    table.replaceChildren(element("thead", head), body);
  };
  return show;
}

/** @param {Fn} it */
async function showDetail(it) {
  if (!it.detail) return;
  const { warnings, hints, picture } = it.detail;
  const bytes = Uint8Array.from(atob(picture), (character) => character.charCodeAt(0));
  /** @type {{ graph: string, cycles: [number, string][] }} */
  const parts = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  part("#detail h2").textContent = `${it.name} ${pair(it)}`;
  part("#place").textContent = it.place;
  part("#messages").replaceChildren(
    ...warnings.map((warning) => element("li", warning, "warning")),
    ...hints.map(([hint, refusal]) => element("li", hint + (refusal ? `. No automatic fix: ${refusal}.` : " (a quick fix in the editor)"))),
  );
  part("#graph").replaceChildren(new DOMParser().parseFromString(parts.graph, "image/svg+xml").documentElement);
  const choices = parts.cycles.map(([weight, told], index) => button(`${weight}: ${told}`, () => lightCycle(index)));
  part("#cycles").replaceChildren(element("p", "Cycle basis by weight. Click a cycle to light it.", "dim"), ...choices);
  find("#detail", HTMLDialogElement).showModal();
  part("#detail").scrollTop = 0;
  part("#graph").scrollTo(0, 0);
  zoom(1);
  const isBig = part("#graph").scrollHeight > part("#graph").clientHeight;
  if (isBig) lightCycle(0);
}

/**
 * Lights a cycle, and scrolls the graph up or down to it.
 * @param {number} index
 */
function lightCycle(index) {
  part("#cycles").querySelectorAll("button").forEach((choice, other) => {
    choice.ariaPressed = String(other === index);
    document.getElementById(`cycle-${other}`)?.classList.toggle("lit", other === index);
  });
  const cycle = document.querySelector("#graph .lit .area")?.getBoundingClientRect();
  if (!cycle) return;
  const view = part("#graph").getBoundingClientRect();
  const margin = Math.max(16, (view.height - cycle.height) / 2);
  part("#graph").scrollTop += cycle.top - view.top - margin;
}

/** @param {number} factor 0 fits the whole graph into the dialog. */
function zoom(factor) {
  const graph = find("#graph svg", SVGSVGElement);
  const { width, height } = graph.getBoundingClientRect();
  const scale = factor || Math.min(part("#graph").clientWidth / width, (GRAPH_HEIGHT_SHARE * innerHeight - 8) / height);
  graph.style.width = `${width * scale}px`;
}

/** @returns {(only: (it: Fn) => boolean, label: string) => void} narrows the table until the search changes */
function setUpFunctions() {
  const [search, warnedOnly] = [find("#search", HTMLInputElement), find("#warned-only", HTMLInputElement)];
  /** @type {Column<Fn>[]} */
  const columns = [
    { title: "Function", key: (it) => it.name, cell: (it) => (it.detail ? button(it.name, () => void showDetail(it)) : it.name) },
    { title: "ν", key: (it) => it.nu, style: "number" },
    { title: "ω", key: (it) => it.omega, cell: (it) => it.sign + it.omega, style: "number" },
    { title: "Drift", key: (it) => it.drift, cell: (it) => it.sign + it.drift, style: "number" },
    { title: "Nesting", key: (it) => it.nesting, style: "number" },
    { title: "Load", key: (it) => it.load, style: "number" },
    { title: "Level", key: (it) => it.severity, cell: (it) => element("span", LEVELS[it.level] ?? "", LEVELS[it.level]), style: "level" },
    { title: "Place", key: (it) => it.place, style: "dim" },
  ];
  const indexOf = (/** @type {string} */ title) => columns.findIndex((column) => column.title === title);
  if (data.gauge === "score") columns.splice(indexOf("Load"), 0, { title: "Score", key: (it) => it.score, style: "number" });
  if (hasHotspots) {
    columns.splice(
      indexOf("Level"),
      0,
      { title: "Changes", key: (it) => it.changes, style: "number" },
      // Among functions that nobody changes, the worst still comes first.
      { title: "Hotspot", key: (it) => it.hotspot + it.severity / 1e13, cell: (it) => (it.detail ? String(it.hotspot) : ""), style: "number" },
    );
  }
  const show = sortableTable(part("#functions"), columns, indexOf(hasHotspots ? "Hotspot" : "Level"));
  let limit = PAGE_ROWS;
  /** @type {((it: Fn) => boolean) | undefined} */
  let chosen;
  const update = (/** @type {number} */ rows) => {
    const terms = search.value.toLowerCase().split(/\s+/);
    const matches = chosen ?? ((/** @type {Fn} */ it) => terms.every((term) => it.haystack.includes(term)));
    const found = functions.filter((it) => (it.detail || !warnedOnly.checked) && matches(it));
    limit = rows;
    show(found, limit);
    part("#matches").textContent = count(found.length, "function");
    part("#more").hidden = found.length <= limit;
  };
  search.oninput = () => {
    chosen = undefined;
    update(PAGE_ROWS);
  };
  warnedOnly.onchange = () => update(PAGE_ROWS);
  part("#more").onclick = () => update(limit + 5 * PAGE_ROWS);
  update(PAGE_ROWS);
  return (only, label) => {
    [chosen, search.value] = [only, label];
    update(PAGE_ROWS);
    search.scrollIntoView({ block: "center" });
  };
}

/** @param {ReturnType<typeof setUpFunctions>} narrow */
function setUpPackages(narrow) {
  /** @type {Map<string, Package>} */
  const packages = new Map();
  for (const it of functions) {
    const total = packages.get(it.package) ?? { name: it.package, functions: 0, warned: 0, tangled: 0, nu: 0, omega: 0, sign: "" };
    packages.set(it.package, total);
    total.functions += 1;
    total.warned += it.detail ? 1 : 0;
    total.nu += it.nu;
    total.omega += it.omega;
    total.tangled += Number(it.level === 2);
    total.sign ||= it.sign;
  }
  /** @type {Column<Package>[]} */
  const columns = [
    { title: "Package", key: (it) => it.name, cell: (it) => button(it.name, () => narrow((fn) => fn.package === it.name, it.name)) },
    { title: "Functions", key: (it) => it.functions, style: "number" },
    { title: "Warned", key: (it) => it.warned, style: "number" },
    { title: "Tangled", key: (it) => it.tangled, style: "number" },
    { title: "Share", key: (it) => it.warned / it.functions, cell: (it) => percent(it.warned, it.functions), style: "number" },
    { title: "Σν", key: (it) => it.nu, style: "number" },
    { title: "Σω", key: (it) => it.omega, cell: (it) => it.sign + it.omega, style: "number" },
  ];
  sortableTable(part("#packages"), columns, 2)([...packages.values()], Infinity);
}

/**
 * What the plane shows: ν and ω of all functions, or the changes and the load or score of the warned ones.
 * @param {boolean} byChanges
 */
function plot(byChanges) {
  /** @type {(it: Fn) => [number, number]} */
  const place = byChanges ? (it) => [it.changes, it[data.gauge]] : (it) => [it.nu, it.omega];
  const plotted = functions.filter((it) => it.detail || !byChanges);
  /** @type {Map<string, { first: Fn, count: number, x: number, y: number }>} */
  const points = new Map();
  for (const it of plotted.toSorted((a, b) => a.severity - b.severity)) {
    const key = String(place(it));
    points.set(key, { first: it, count: (points.get(key)?.count ?? 0) + 1, x: 0, y: 0 });
  }
  const xEnd = 1.1 * plotted.reduce((most, it) => Math.max(most, place(it)[0]), 5);
  const yEnd = 1.1 * plotted.reduce((most, it) => Math.max(most, place(it)[1]), 2 * xEnd + data.limits.drift);
  const lines = [
    { colour: "good", drift: 0, label: "ω = 2ν", dash: [] },
    { colour: "warn", drift: data.limits.drift, label: `ω = 2ν + ${data.limits.drift}`, dash: [6, 4] },
  ];
  const names = byChanges ? { x: "changes", y: data.gauge } : { x: "ν", y: "ω" };
  return { place, plotted, points, xEnd, yEnd, names, lines: byChanges ? [] : lines };
}

/** @param {ReturnType<typeof setUpFunctions>} narrow */
function setUpPlane(narrow) {
  const [canvas, logarithmic] = [find("#plane", HTMLCanvasElement), find("#logarithmic", HTMLInputElement)];
  const byChanges = find("#by-changes", HTMLInputElement);
  byChanges.checked = hasHotspots;
  let shown = plot(hasHotspots);
  logarithmic.checked = shown.xEnd > 60 || shown.yEnd > 1000;

  const draw = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    if (!pen) return;
    const { place, points, xEnd, yEnd, names, lines } = shown;
    part("#plotted").textContent = `${names.x} against ${names.y}`;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "12px system-ui, sans-serif";
    const use = (/** @type {string} */ colour) => {
      canvas.style.color = `var(--${colour})`;
      pen.fillStyle = pen.strokeStyle = getComputedStyle(canvas).color;
    };
    const scale = logarithmic.checked ? Math.log1p : Number;
    const x = (/** @type {number} */ nu) => 48 + ((width - 60) * scale(nu)) / scale(xEnd);
    const y = (/** @type {number} */ omega) => height - 36 - ((height - 46) * scale(omega)) / scale(yEnd);
    const ticks = (/** @type {number} */ end) => {
      const round = Array.from({ length: 45 }, (_, index) => ([1, 2, 5][index % 3] ?? 1) * 10 ** Math.floor(index / 3));
      const step = round.find((it) => end / it <= 8) ?? end;
      return (logarithmic.checked ? round : Array.from({ length: 9 }, (_, index) => index * step)).filter((it) => it <= end);
    };
    use("edge");
    for (const nu of ticks(xEnd)) pen.fillRect(x(nu), 10, 1, height - 46);
    for (const omega of ticks(yEnd)) pen.fillRect(48, y(omega), width - 60, 1);
    use("dim");
    pen.textAlign = "center";
    for (const nu of ticks(xEnd)) pen.fillText(String(nu), x(nu), height - 20);
    pen.fillText(names.x, width / 2, height - 4);
    pen.textAlign = "left";
    pen.fillText(names.y, 0, 9);
    pen.textAlign = "right";
    for (const omega of ticks(yEnd)) pen.fillText(String(omega), 43, y(omega) + 4);

    pen.globalAlpha = 0.6;
    for (const [level, colour] of ["dim", "warn", "bad"].entries()) {
      use(colour);
      for (const point of [...points.values()].filter((it) => it.first.level === level)) {
        [point.x, point.y] = [x(place(point.first)[0]), y(place(point.first)[1])];
        pen.beginPath();
        pen.arc(point.x, point.y, (points.size > 200 ? 2 : 4) + Math.log10(point.count), 0, 2 * Math.PI);
        pen.fill();
      }
    }
    pen.globalAlpha = 1;
    pen.textAlign = "left";
    lines.forEach(({ colour, drift, label, dash }, index) => {
      use(colour);
      pen.setLineDash(dash);
      pen.beginPath();
      for (let step = 0; step <= 100; step++) {
        const nu = xEnd * (step / 100) ** 3;
        pen.lineTo(x(nu), y(2 * nu + drift));
      }
      pen.moveTo(60, 24 + 18 * index);
      pen.lineTo(82, 24 + 18 * index);
      pen.stroke();
      pen.fillText(label, 88, 28 + 18 * index);
    });
  };
  const nearest = (/** @type {MouseEvent} */ event) => {
    const distance = (/** @type {{ x: number, y: number }} */ it) => Math.hypot(it.x - event.offsetX, it.y - event.offsetY);
    return [...shown.points.values()].filter((it) => distance(it) < 12).sort((a, b) => distance(a) - distance(b))[0];
  };
  canvas.onmousemove = (event) => {
    const point = nearest(event);
    canvas.style.cursor = point ? "pointer" : "";
    if (point) part("#pointed").textContent = `${pair(point.first)} ${point.first.name}${point.count > 1 ? ` and ${point.count - 1} more` : ""}`;
  };
  canvas.onclick = (event) => {
    const first = nearest(event)?.first;
    const there = new Set(shown.plotted.filter((it) => first && String(shown.place(it)) === String(shown.place(first))));
    if (first) narrow((it) => there.has(it), `(${shown.place(first).join(", ")})`);
  };
  logarithmic.onchange = draw;
  byChanges.onchange = () => {
    shown = plot(byChanges.checked);
    draw();
  };
  matchMedia("(prefers-color-scheme: dark)").onchange = draw;
  new ResizeObserver(draw).observe(canvas);
}

function showSummary() {
  const warned = functions.filter((it) => it.detail).length;
  const tangled = functions.filter((it) => it.level === 2).length.toLocaleString("en");
  const totals = `${count(functions.length, "function")} in ${count(data.files.length, "file")}`;
  const borderline = functions.filter((it) => it.level === 1).length.toLocaleString("en");
  const share = `${warned.toLocaleString("en")} warned (${percent(warned, functions.length)})`;
  const levels = data.gauge === "load" ? `${tangled} tangled, ${borderline} borderline` : `${share}, ${tangled} tangled`;
  part("#summary").textContent = `${totals}, ${levels}`;
  for (const limit of document.querySelectorAll("b[data-limit]")) limit.textContent = String(data.limits[limit.getAttribute("data-limit") ?? ""]);
  for (const name of document.querySelectorAll(".gauge")) name.textContent = data.gauge;
  for (const term of document.querySelectorAll(".with-score")) term.toggleAttribute("hidden", data.gauge !== "score");
  const errors = data.files.flatMap((file) => file.errors.map((it) => `${file.path}:${it.line}: ${it.message}`));
  for (const term of document.querySelectorAll(".hotspots")) term.toggleAttribute("hidden", !hasHotspots);
  part("#errors").hidden = errors.length === 0;
  part("#errors summary").textContent = count(errors.length, "error");
  for (const error of errors) part("#errors ul").append(element("li", error));
}

showSummary();
for (const control of part("#zoom").querySelectorAll("button")) control.onclick = () => zoom(Number(control.dataset.zoom));
const narrow = setUpFunctions();
setUpPackages(narrow);
setUpPlane(narrow);
