// The report in headless Chromium. MPC names the binary, and CHROMIUM the browser if it is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const HOSTILE = "</script><img src=x onerror=alert(1)>";
const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "mpc-report-"));
const [trees, report] = [join(folder, "<b>trees.nwk"), join(folder, "report.html")];
const mpc = (...args) => execFileSync(process.env.MPC ?? join(root, "target/release/mpc"), ["--quiet", ...args], { encoding: "utf8" });
const troubles = [];
let browser, page;

function findBrowser() {
  const places = process.env.PATH.split(delimiter).flatMap((place) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(place, name)));
  return process.env.CHROMIUM ?? places.find(existsSync);
}

const shown = (alpha) => page.waitForSelector(`body[data-alpha="${alpha}"]`);

async function choose(percent) {
  await page.locator("#alpha").fill(String(percent - 3));
  await shown(percent / 100);
}

async function save(id) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(id)]);
  return readFileSync(await download.path(), "utf8");
}

before(async () => {
  writeFileSync(trees, readFileSync(join(root, "datasets/example.nwk"), "utf8").replaceAll("Drosophila", `'${HOSTILE}'`));
  mpc("report", trees, "--alphas", "3%:50%:1%", "-o", report);
  browser = await chromium.launch({ executablePath: findBrowser() });
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("dialog", (dialog) => troubles.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url() === pathToFileURL(report).href || troubles.push(`request: ${request.url()}`));
  await page.goto(pathToFileURL(report).href);
  await shown(0.1);
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

test("moving α shows the poles that mpc poles gives", async () => {
  for (const percent of [5, 17, 30, 50, 10]) {
    await choose(percent);
    const { poles } = JSON.parse(mpc("poles", trees, "--alpha", `${percent}%`, "--format", "json"));
    const drawn = await page.$$eval("#poles-picture .panel", (panels) => panels.map((panel) => [...panel.querySelectorAll("[data-split]")].map((branch) => Number(branch.dataset.split))));
    assert.deepEqual(drawn.map((splits) => [...new Set(splits)].sort((a, b) => a - b)), poles.map((pole) => pole.splits));
    assert.equal(await save("#save-poles-newick"), mpc("poles", trees, "--alpha", `${percent}%`));
  }
});

test("every view can be saved", async () => {
  for (const view of ["poles", "network", "rogues"]) assert.match(await save(`#save-${view}-svg`), /^<svg xmlns.*<\/svg>\s*$/s);
  assert.equal(await save("#save-rogues-newick"), mpc("rogues", trees, "--format", "newick"));
  assert.match(await save("#save-conflicts-newick"), /^(\(.*\);\n)+$/);
});

test("a network that is too large says which α shows it", async () => {
  await choose(3);
  const { nodes } = JSON.parse(mpc("network", trees, "--alpha", "3%", "--format", "json"));
  assert.ok(nodes.length > 1500);
  const [, percent] = (await page.textContent("#network-summary")).match(/shown at α = (\d+)%/);
  await choose(Number(percent));
  assert.equal(await page.locator("#network-picture svg").count(), 1);
  await choose(10);
});

test("pointing at a split marks it and its rivals in every view", async () => {
  await page.locator(".clade").first().hover();
  for (const view of ["poles", "conflicts", "network", "splits"]) {
    for (const mark of ["chosen", "rival"]) assert.ok(await page.locator(`#${view} .${mark}`).count(), `${mark} in ${view}`);
  }
});

test("the keyboard moves α, sorts the table and marks a split", async () => {
  await page.focus("#alpha");
  await page.keyboard.press("ArrowRight");
  await shown(0.11);
  await page.getByRole("button", { name: "Taxa" }).press("Enter");
  const sizes = (await page.locator("#split-rows td:nth-child(5)").allTextContents()).map(Number);
  assert.deepEqual(sizes, [...sizes].sort((a, b) => b - a));
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator("#split-rows tr:first-child.chosen").count(), 1);
  await choose(10);
});

test("a search finds a taxon in every view, and its name stays text", async () => {
  await page.fill("#search", "ONERROR");
  assert.equal(await page.textContent("#found"), "1 taxon found");
  assert.deepEqual(await page.locator("#poles .found, #network .found").allTextContents(), Array(4).fill(HOSTILE));
  assert.ok(await page.locator("#splits .found").count());
  assert.equal(await page.locator("img, h1 b").count(), 0);
  assert.doesNotMatch(readFileSync(report, "utf8"), /<img|<b>trees/);
});

test("the page fits a laptop, asks for nothing and logs no error", async () => {
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
  assert.deepEqual(troubles, []);
});
