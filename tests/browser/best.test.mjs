import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { button, choose, eventually, node, openFile, pageTests, root, run } from "./harness.mjs";

const pageTest = pageTests();
const card = (page) => page.getByTestId("improvement");
const plot = (page) => page.getByTestId("tradeoff");
const makespan = async (page) => parseFloat(await page.getByTestId("makespan").textContent());
const figure = async (page, name) =>
  parseFloat(await card(page).locator("tr", { hasText: name }).locator("td").textContent());

/** A seeded job shop, drawn with self-loops. */
function shop(jobs, machines) {
  let state = 7;
  const random = (count) => (state = (state * 48271) % 2147483647) % count;
  const places = Array.from({ length: machines }, (_, machine) => ({ id: `m${machine}`, tokens: 1 }));
  const net = { format: "petripilot", version: 1, places, transitions: [], arcs: [], target: {} };
  for (let job = 0; job < jobs; job++) {
    const unvisited = places.slice(0, machines).map((machine) => machine.id);
    places.push({ id: `j${job}_0`, tokens: 1 });
    for (let step = 0; step < machines; step++) {
      const [machine] = unvisited.splice(random(unvisited.length), 1);
      const [from, to, id] = [`j${job}_${step}`, `j${job}_${step + 1}`, `t${job}_${step}`];
      places.push({ id: to });
      net.transitions.push({ id, delay: 1 + random(99) });
      net.arcs.push({ from, to: id }, { from: machine, to: id }, { from: id, to }, { from: id, to: machine });
    }
    net.target[`j${job}_${machines}`] = 1;
  }
  return net;
}

async function improveShop(page, jobs, machines, seconds) {
  await openFile(page, shop(jobs, machines), "m0");
  await page.getByRole("button", { name: /^Options/ }).click();
  await page.getByLabel("MPC alone").check();
  await page.getByLabel("Give up after").fill(String(seconds));
  await page.keyboard.press("Enter");
  await run(page);
  const first = await makespan(page);
  await button(card(page), "Improve").click();
  return first;
}

/** A seeded table of ten jobs, each of which visits ten machines. */
function routingTable() {
  let state = 11;
  const random = (count) => (state = (state * 48271) % 2147483647) % count;
  const rows = ["job,step,machine,time"];
  for (let job = 1; job <= 10; job++) {
    const unvisited = Array.from({ length: 10 }, (_, machine) => `M${machine + 1}`);
    for (let step = 1; step <= 10; step++) {
      rows.push(`J${job},${step},${unvisited.splice(random(unvisited.length), 1)},${1 + random(99)}`);
    }
  }
  return rows.join("\n");
}

pageTest(
  "Run on a routing table gives the command line's refined makespan, and MPC's is a click away",
  async ({ page }) => {
    const input = routingTable();
    const flags = ["schedule", "-", "--method", "refined", "--time-limit", "600", "--json"];
    const expected = JSON.parse(execFileSync("cargo", ["run", "-q", "--", ...flags], { cwd: root, input }));
    const file = { name: "shop.csv", mimeType: "text/csv", buffer: Buffer.from(input) };
    await page.locator("input[type=file]").setInputFiles(file);
    await button(page, "Make the net").click();
    // So that a busy machine cannot end the search early.
    await page.getByRole("button", { name: /^Options/ }).click();
    await page.getByLabel("Give up after").fill("600");
    await run(page);
    assert.equal(await makespan(page), expected.makespan);
    const [, mpc, refined] = (await card(page).textContent()).match(/MPC (\d+), refined (\d+), /).map(Number);
    assert.ok(refined === expected.makespan && mpc > refined);
    assert.equal(await button(card(page), "Improve").count(), expected.optimal ? 0 : 1);
    await button(card(page), "Play MPC's own").click();
    await eventually(() => makespan(page), mpc);
  },
);

pageTest("Improve proves a small shop optimal, beside the MPC result", async ({ page }) => {
  const first = await improveShop(page, 5, 4, 600);
  await eventually(() => card(page).getAttribute("data-state"), "optimal");
  assert.match(await card(page).textContent(), /optimal/);
  assert.ok((await makespan(page)) < first);
  assert.equal(await figure(page, "MPC"), first);
  assert.equal(await figure(page, "Lower bound"), await makespan(page));
  assert.equal(await button(card(page), "Improve").count(), 0);
});

pageTest("the makespan falls live, and Stop keeps the best", async ({ page }) => {
  const first = await improveShop(page, 14, 14, 600);
  await eventually(async () => (await figure(page, "Best so far")) < first, true);
  const seen = await figure(page, "Best so far");
  await button(card(page), "Stop").click();
  await eventually(() => card(page).getAttribute("data-state"), "open");
  const [kept, bound] = [await makespan(page), await figure(page, "Lower bound")];
  assert.ok(bound < kept && kept <= seen);
  const [, gap] = (await card(page).textContent()).match(/at most ([\d.]+) % above the best possible/);
  assert.equal(Number(gap), Math.ceil(((kept - bound) * 1000) / bound) / 10);
  assert.equal(await figure(page, "MPC"), first);
});

pageTest("a new run ends the search", async ({ page }) => {
  const first = await improveShop(page, 14, 14, 600);
  await eventually(async () => (await figure(page, "Best so far")) < first, true);
  await run(page);
  await eventually(() => card(page).getAttribute("data-state"), "open");
  assert.equal(await makespan(page), first);
});

pageTest("a click in the plot plays that point", { address: "?example=fast-or-safe" }, async ({ page }) => {
  await node(page, "raw").waitFor();
  await choose(page, "Analyse", "Time and risk");
  await eventually(() => plot(page).getAttribute("data-complete"), "true");
  assert.match(await plot(page).locator("svg").textContent(), /Exact chance/);
  const points = plot(page).locator("svg [data-point]");
  assert.equal(await points.count(), 3);
  for (const [index, expected] of [5, 10, 15].entries()) {
    await points.nth(index).locator("circle").last().click();
    await eventually(() => makespan(page), expected);
  }
});

pageTest("the highest acceptable risk steers the run", { address: "?example=fast-or-safe" }, async ({ page }) => {
  await run(page);
  await button(card(page), "Time and risk").click();
  for (const [text, expected] of Object.entries({ "20 %": 10, "18,1": 15, "": 5 })) {
    await page.getByLabel("Highest acceptable risk").fill(text);
    await page.keyboard.press("Enter");
    await eventually(() => makespan(page), expected);
  }
  await page.getByLabel("Highest acceptable risk").fill("120");
  await page.keyboard.press("Enter");
  assert.match(await plot(page).getByRole("alert").textContent(), /0 to 100/);
});

pageTest("a front that lacks a rate is marked incomplete", async ({ page }) => {
  await openFile(page, "tests/cases/unknown-rate.json", "jam");
  await choose(page, "Analyse", "Time and risk");
  await eventually(() => plot(page).textContent(), /Incomplete: “jam” has no rate/);
});
