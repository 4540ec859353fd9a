// Shows what `mpc report` computed. Names reach the page only as text nodes, or inside SVG that was
// escaped when it was drawn.

/**
 * @typedef {{side: number[], frequency: number, length: number | null, rivals: number[]}} Split
 * @typedef {{splits: number[], newick: string, coherence: number | null}} Pole
 * @typedef {{pole: number, newick: string, clades: {split: number, groups: number[]}[]}} Answer
 * @typedef {{headline: string, groups: {name: string, taxa: number[]}[], answers: Answer[]}} Question
 * @typedef {{alpha: number, label: string, kept: number, kernel: number[], summary: string, poles: Pole[],
 *   picture: string, questions: Question[], network: {summary: string, picture: string | null}}} Level
 * @typedef {{summary: string, newick: string, picture: string,
 *   steps: {taxa: string[], splits_gained: number, score: number}[]}} Rogues
 * @typedef {{title: string, numeric: boolean, key: (split: number) => number | string,
 *   show: (split: number) => string}} Column
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {{taxa: string[], splits: Split[], start: number, levels: Level[], rogues: Rogues}} */
const data = JSON.parse(byId("data").textContent ?? "");
const state = { level: data.levels[data.start], column: 0, descending: true, pinned: -1, match: -1 };

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function element(tag, attributes, ...children) {
  const drawn = ["path", "circle", "text"].includes(tag);
  const made = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {number} frequency */
const percent = (frequency) => `${Math.min(Number((100 * frequency).toFixed(1)), frequency < 1 ? 99.9 : 100)}%`;
/** @param {number[]} taxa */
const names = (taxa) => taxa.map((taxon) => data.taxa[taxon]);
/** @param {string[]} items @param {number} most */
const list = (items, most) => items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
/** @param {number} split */
const rivals = (split) => data.splits[split].rivals.filter((rival) => rival < state.level.kept);

// Pictures

/** @param {string} packed */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/** @param {string} id @param {string | null} packed @param {() => boolean} stillWanted */
async function showPicture(id, packed, stillWanted) {
  const svg = packed ? new DOMParser().parseFromString(await unpack(packed), "image/svg+xml").documentElement : null;
  if (!stillWanted()) return;
  // A thin line is hard to point at, so each gets a wide, invisible twin.
  for (const path of svg?.querySelectorAll(".split path") ?? []) {
    path.before(element("path", { d: path.getAttribute("d") ?? "", class: "reach" }));
  }
  // A picture shrinks to fit only while its names can still be read. Past that it scrolls.
  svg?.style.setProperty("--legible", `${0.6 * Number(svg.getAttribute("width"))}px`);
  byId(id).replaceChildren(...(svg ? [svg] : []));
}

function showCurve() {
  const most = Math.max(...data.levels.map((level) => level.poles.length));
  /** @param {Level} level */
  const place = (level) => [
    8 + (344 * data.levels.indexOf(level)) / Math.max(data.levels.length - 1, 1),
    52 - (38 * level.poles.length) / most,
  ];
  const [x, y] = place(state.level);
  const count = state.level.poles.length;
  byId("curve").replaceChildren(
    element("path", { d: `M8 55L${data.levels.map(place).join("L")}V55Z`, fill: "#cfe4f1", stroke: "#0072b2" }),
    element("circle", { cx: x, cy: y, r: 3.5, fill: "#222" }),
    element("text", { x: Math.min(x + 5, 315), y: y - 5 }, count === 1 ? "1 pole" : `${count} poles`),
    element("text", { x: 10, y: 52, fill: "#555" }, data.levels[0].label),
    element("text", { x: 352, y: 38, fill: "#555", "text-anchor": "end" }, data.levels[data.levels.length - 1].label),
  );
}

// Lists

function showQuestions() {
  const { questions, poles } = state.level;
  byId("conflicts-summary").textContent = questions.length
    ? "Each is one open question in the tree, the most contested first. Name+3 is that taxon and three that go with it."
    : "No two splits conflict at this threshold.";
  const cards = questions.map((question, index) => {
    const answers = question.answers.map((answer) => {
      const clades = answer.clades.map(({ split, groups }) => {
        const label = list(groups.map((group) => question.groups[group].name), 8);
        const attributes = { type: "button", class: "clade", "data-split": split, title: list(names(data.splits[split].side), 60) };
        return element("button", attributes, element("b", {}, percent(data.splits[split].frequency)), label);
      });
      const coherence = poles[answer.pole].coherence;
      const title = coherence === null ? "" : `The pole's own splits have a coherence of ${coherence.toFixed(2)}`;
      return element("div", {}, element("h3", { title }, `Pole ${answer.pole + 1}`), ...clades);
    });
    const about = list(question.groups.map((group) => group.name), 4);
    const summary = element("summary", {}, element("b", {}, `${index + 1}. ${about}`), `: ${question.headline}`);
    return element("details", index < 3 ? { open: "" } : {}, summary, element("div", { class: "answers" }, ...answers));
  });
  byId("questions").replaceChildren(...cards);
}

/** @param {number} split */
const poleOf = (split) => (state.level.kernel.includes(split) ? 0 : 1 + state.level.poles.findIndex((pole) => pole.splits.includes(split)));
/** @param {number} split */
const sideOf = (split) => list(names(data.splits[split].side), 12);

/** @type {Column[]} */
const columns = [
  { title: "Support", numeric: true, key: (split) => data.splits[split].frequency, show: (split) => percent(data.splits[split].frequency) },
  { title: "Pole", numeric: true, key: poleOf, show: (split) => String(poleOf(split) || "all") },
  { title: "Rivals", numeric: true, key: (split) => rivals(split).length, show: (split) => String(rivals(split).length) },
  { title: "Length", numeric: true, key: (split) => data.splits[split].length ?? 0, show: (split) => data.splits[split].length?.toPrecision(3) ?? "" },
  { title: "Taxa", numeric: true, key: (split) => data.splits[split].side.length, show: (split) => String(data.splits[split].side.length) },
  { title: "Side", numeric: false, key: sideOf, show: sideOf },
];

function showSplits() {
  const keys = Array.from({ length: state.level.kept }, (_, split) => columns[state.column].key(split));
  const sign = state.descending ? -1 : 1;
  const order = [...keys.keys()].sort((a, b) => sign * (Number(keys[a] > keys[b]) - Number(keys[a] < keys[b])));
  /** @param {number} split */
  const cells = (split) => columns.map((column) => element("td", { class: column.numeric ? "number" : "" }, column.show(split)));
  byId("split-rows").replaceChildren(...order.map((split) => element("tr", { "data-split": split, tabindex: 0 }, ...cells(split))));
  [...byId("split-columns").children].forEach((header, index) => {
    header.setAttribute("aria-sort", index !== state.column ? "none" : state.descending ? "descending" : "ascending");
  });
}

function showRogues() {
  const { summary, steps } = data.rogues;
  byId("rogues-summary").textContent = `${summary[0].toUpperCase()}${summary.slice(1)}. This does not depend on α.`;
  byId("steps").hidden = steps.length === 0;
  const number = (/** @type {number} */ value) => element("td", { class: "number" }, String(value));
  byId("step-rows").replaceChildren(
    ...steps.map((step, index) => element("tr", {}, number(index + 1), element("td", { class: "taxon" }, step.taxa.join(", ")), number(step.splits_gained), number(Number(step.score.toFixed(4))))),
  );
  return showPicture("rogues-picture", data.rogues.picture, () => true);
}

// Pointing and searching

/** @param {EventTarget | null} target @returns {number[]} */
function splitsOf(target) {
  const holder = target instanceof Element ? target.closest("[data-split]") : null;
  return holder?.getAttribute("data-split")?.split(" ").map(Number).filter((split) => split < state.level.kept) ?? [];
}

/** Marks a split and its rivals in every view; with none, the pinned one. @param {number | undefined} pointed */
function mark(pointed) {
  const split = pointed ?? (state.pinned < state.level.kept ? state.pinned : -1);
  const against = new Set(split < 0 ? [] : rivals(split));
  for (const shown of document.querySelectorAll("[data-split]")) {
    const own = splitsOf(shown);
    shown.classList.toggle("chosen", own.includes(split));
    shown.classList.toggle("rival", !own.includes(split) && own.some((other) => against.has(other)));
  }
  byId("pointed").textContent = split < 0
    ? "Point at a split to mark it (black) and its rivals (pink) in every view. Click or press Enter to keep the mark."
    : `${percent(data.splits[split].frequency)}, ${against.size} in conflict with it: ${list(names(data.splits[split].side), 30)}`;
}

/** @param {EventTarget | null} target */
function pin(target) {
  const [split] = splitsOf(target);
  if (split !== undefined) state.pinned = state.pinned === split ? -1 : split;
  mark(undefined);
}

/** @param {string} text */
const fold = (text) => text.toLowerCase().replaceAll("_", " ");

function search() {
  const query = fold(input("search").value.trim());
  const matches = (/** @type {string} */ text) => query !== "" && fold(text).includes(query);
  const found = data.taxa.map(matches);
  for (const label of document.querySelectorAll(".taxon")) label.classList.toggle("found", matches(label.textContent ?? ""));
  for (const row of document.querySelectorAll("tr[data-split], .clade")) {
    row.classList.toggle("found", splitsOf(row).some((split) => data.splits[split].side.some((taxon) => found[taxon])));
  }
  const count = found.filter(Boolean).length;
  byId("found").textContent = query === "" ? "" : count === 1 ? "1 taxon found" : `${count} taxa found`;
  state.match = -1;
}

function goToNextMatch() {
  const labels = document.querySelectorAll(".taxon.found");
  state.match = (state.match + 1) % Math.max(labels.length, 1);
  labels[state.match]?.scrollIntoView({ block: "center", inline: "center" });
}

// Saving

/** @param {string} id @param {() => string} name @param {() => string | Promise<string>} content */
function offer(id, name, content) {
  byId(id).addEventListener("click", async () => {
    const href = URL.createObjectURL(new Blob([await content()], { type: "application/octet-stream" }));
    /** @type {HTMLElement} */ (element("a", { href, download: name() })).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

/** @param {string} view @param {string} extension */
const atAlpha = (view, extension) => () => `${view}-${state.level.alpha}.${extension}`;
/** @param {{newick: string}[]} trees */
const lines = (trees) => trees.map((tree) => `${tree.newick}\n`).join("");

// Wiring

/** @param {number} index */
async function choose(index) {
  const level = data.levels[index];
  state.level = level;
  input("alpha").value = String(index);
  input("alpha").setAttribute("aria-valuetext", level.label);
  byId("alpha-value").textContent = level.label;
  byId("poles-summary").textContent = level.summary;
  byId("network-summary").textContent = level.network.summary;
  input("save-network-svg").disabled = level.network.picture === null;
  input("save-conflicts-newick").disabled = level.questions.length === 0;
  showCurve();
  showQuestions();
  showSplits();
  const current = () => state.level === level;
  await Promise.all([showPicture("poles-picture", level.picture, current), showPicture("network-picture", level.network.picture, current)]);
  if (!current()) return;
  mark(undefined);
  search();
  document.body.dataset.alpha = String(level.alpha);
}

columns.forEach((column, index) => {
  const button = element("button", { type: "button" }, column.title);
  button.addEventListener("click", () => {
    state.descending = state.column === index ? !state.descending : column.numeric;
    state.column = index;
    showSplits();
    mark(undefined);
    search();
  });
  byId("split-columns").append(element("th", { class: column.numeric ? "number" : "" }, button));
});
for (const name of data.taxa) byId("names").append(element("option", { value: name }));
for (const view of ["poles", "network"]) {
  input(`fit-${view}`).addEventListener("change", () => byId(`${view}-picture`).classList.toggle("fit", input(`fit-${view}`).checked));
}
offer("save-poles-svg", atAlpha("poles", "svg"), () => unpack(state.level.picture));
offer("save-poles-newick", atAlpha("poles", "nwk"), () => lines(state.level.poles));
offer("save-conflicts-newick", atAlpha("conflicts", "nwk"), () => lines(state.level.questions.flatMap((question) => question.answers)));
offer("save-network-svg", atAlpha("network", "svg"), () => unpack(state.level.network.picture ?? ""));
offer("save-rogues-svg", () => "reduced-consensus.svg", () => unpack(data.rogues.picture));
offer("save-rogues-newick", () => "reduced-consensus.nwk", () => lines([data.rogues]));

input("alpha").max = String(data.levels.length - 1);
input("alpha").addEventListener("input", () => choose(input("alpha").valueAsNumber));
byId("curve").addEventListener("click", (event) => {
  const box = byId("curve").getBoundingClientRect();
  const share = ((360 * (event.clientX - box.left)) / box.width - 8) / 344;
  choose(Math.round(Math.min(Math.max(share, 0), 1) * (data.levels.length - 1)));
});
input("search").addEventListener("input", search);
byId("controls").addEventListener("submit", (event) => {
  event.preventDefault();
  goToNextMatch();
});
document.addEventListener("pointerover", (event) => mark(splitsOf(event.target)[0]));
document.addEventListener("focusin", (event) => mark(splitsOf(event.target)[0]));
document.addEventListener("click", (event) => pin(event.target));
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target instanceof HTMLTableRowElement) pin(event.target);
  if (event.key === "Escape") {
    state.pinned = -1;
    mark(undefined);
  }
});

await showRogues();
await choose(data.start);

export {};
