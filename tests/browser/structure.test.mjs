import assert from "node:assert/strict";
import { button, choose, eventually, openFile, pageTests } from "./harness.mjs";

const pageTest = pageTests();

const panel = (page) => page.getByTestId("analysis");
const entries = async (page) =>
  (await panel(page).locator(".entry").allInnerTexts()).map((text) => text.replace("\n", ": "));
const summary = (page) => page.getByTestId("analysis-summary").innerText();
const row = (page, name) => panel(page).locator("tr", { has: page.getByRole("rowheader", { name, exact: true }) });
const lit = (page) =>
  page
    .getByTestId("canvas")
    .locator(".glow ~ [data-node]")
    .evaluateAll((nodes) => nodes.map((node) => node.dataset.node).sort());

async function analyse(page, places, transitions, arcs) {
  const net = {
    format: "petripilot",
    version: 1,
    places: Object.entries(places).map(([id, tokens]) => ({ id, tokens })),
    transitions: transitions.map((id) => ({ id })),
    arcs: arcs.map(([from, to, weight = 1]) => ({ from, to, weight })),
  };
  await openFile(page, net, transitions[0]);
  await choose(page, "Analyse", "Verdicts and invariants");
  await button(page, "Incidence matrix").click();
}

/** Packing and opening undo each other, each packing leaves waste, and `jam` needs a second robot. */
function packer(page) {
  const arcs = [
    ["parts", "pack", 2],
    ["robot", "pack"],
    ["pack", "robot"],
    ["pack", "box"],
    ["pack", "waste"],
    ["box", "open"],
    ["open", "parts", 2],
    ["waste", "sweep"],
    ["robot", "jam", 2],
    ["jam", "robot", 2],
  ];
  return analyse(page, { parts: 4, box: 0, robot: 1, waste: 0 }, ["pack", "open", "sweep", "jam"], arcs);
}

pageTest("the matrix shows the changes, the self-loops, and Pre and Post", async ({ page }) => {
  await packer(page);
  const cells = (name) => row(page, name).locator("td").allInnerTexts();
  await eventually(() => cells("parts"), ["−2", "+2", "0", "0"]);
  assert.deepEqual(await cells("robot"), ["0 ↺", "0", "0", "0 ↺"]);
  await button(page, "Pre").click();
  await eventually(() => cells("robot"), ["1", "0", "0", "2"]);
  await row(page, "box").locator("td").nth(1).click();
  await eventually(() => lit(page), ["box", "open"]);
});

pageTest("invariants light up on the net until the tab is closed", async ({ page }) => {
  await packer(page);
  await button(page, "Place invariants").click();
  await eventually(() => entries(page), ["parts + 2 × box = 4", "robot = 1"]);
  assert.equal(await summary(page), "2 minimal place invariants, covering 3 of 4 places.");
  await button(page, "parts + 2 × box = 4").click();
  await eventually(() => lit(page), ["box", "parts"]);

  await button(page, "Transition invariants").click();
  await button(page, "pack + open + sweep").click();
  await eventually(() => lit(page), ["open", "pack", "sweep"]);
  await button(page, "Close the charts").click();
  await eventually(() => lit(page), []);
});

pageTest("bounds and dead transitions are exact on an unbounded net", async ({ page }) => {
  await packer(page);
  await button(page, "Bounds of places").click();
  await eventually(() => entries(page), ["parts: 4", "box: 2", "robot: 1", "waste: unbounded"]);
  assert.match(await summary(page), /unbounded: 1 place/);
  await button(page, "Never fire").click();
  await eventually(() => entries(page), ["jam: never"]);
});

pageTest("a long net scrolls and is searched with few cells in the page", async ({ page }) => {
  const steps = Array.from({ length: 400 }, (_, index) => index);
  const places = Object.fromEntries([...steps, 400].map((index) => [`p${index}`, index ? 0 : 1]));
  const arcs = steps.flatMap((index) => [
    [`p${index}`, `t${index}`],
    [`t${index}`, `p${index + 1}`],
  ]);
  await analyse(
    page,
    places,
    steps.map((index) => `t${index}`),
    arcs,
  );
  await row(page, "p0").hover();
  await page.mouse.wheel(100_000, 100_000);
  await eventually(() => row(page, "p400").locator("td").last().innerText(), "+1");
  assert.ok((await panel(page).locator("td").count()) < 400);

  await page.getByRole("searchbox", { name: "Find a name" }).fill("P237");
  await eventually(() => panel(page).locator("th").allInnerTexts(), ["t236", "t237", "p237"]);
  await button(page, "Bounds of places").click();
  await eventually(() => entries(page), ["p237: 1"]);
  assert.match(await summary(page), /safe/);
});
