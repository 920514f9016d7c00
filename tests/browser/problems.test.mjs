import assert from "node:assert/strict";
import { button, choose, eventually, node, openFile, pageTests, run } from "./harness.mjs";
import { clickNode, enter, field, side } from "./modelling.mjs";

const pageTest = pageTests();
const sign = (page) => page.getByRole("banner").getByRole("button", { name: /^\d+ problems?$/ });
const loop = (job) => [
  [job, `do_${job}`],
  ["pool", `do_${job}`],
  [`do_${job}`, "pool"],
  [`do_${job}`, "done"],
];

async function follow(page, words) {
  await sign(page).click();
  await page.getByRole("group", { name: "Problems" }).getByRole("button", { name: words }).click();
}

pageTest("each problem leads to its element, and goes when it is mended", async ({ page }) => {
  assert.equal(await sign(page).count(), 0);
  await openFile(
    page,
    {
      places: [{ id: "a", tokens: 1 }, { id: "b" }, { id: "alone" }],
      transitions: [{ id: "slip", controllable: false }],
      arcs: [
        { from: "a", to: "slip" },
        { from: "slip", to: "b" },
      ],
      rules: ["a <"],
    },
    "alone",
  );
  await eventually(() => sign(page).textContent(), "4 problems");
  await follow(page, /isolated/);
  await eventually(() => field(page, "Name").inputValue(), "alone");
  await follow(page, /no rate/);
  await enter(field(page, "Rate"), "0,1");
  await follow(page, /Rule 1/);
  await enter(page.getByRole("combobox", { name: "Rule 1" }).and(page.locator(":focus")), "a < 2");
  await eventually(() => sign(page).textContent(), "2 problems");
  await follow(page, /no target/);
  await side(page).locator("select:focus").waitFor();
});

pageTest("a target that no firing counts reach is pointed out before any run", async ({ page }) => {
  await clickNode(page, "done");
  await enter(field(page, "Target"), "4");
  await side(page).getByText("The target cannot be reached").waitFor();
  assert.equal(await sign(page).textContent(), "1 problem");
  await enter(field(page, "Target"), "2");
  await sign(page).waitFor({ state: "detached" });
});

pageTest("one click splits the transitions that loop on a pool, and one undo joins them", async ({ page }) => {
  await openFile(
    page,
    {
      places: [{ id: "pool", tokens: 2 }, { id: "a", tokens: 2 }, { id: "b", tokens: 1 }, { id: "done" }],
      transitions: ["do_a", "do_b"].map((id) => ({ id, delay: 4 })),
      arcs: ["a", "b"].flatMap(loop).map(([from, to]) => ({ from, to })),
      target: { done: 3 },
    },
    "pool",
  );
  await follow(page, "Split into start and finish");
  await node(page, "do_b_start").waitFor();
  assert.equal(await sign(page).count(), 0);
  await run(page);
  assert.match(await page.getByTestId("makespan").textContent(), /^8\b/);
  await choose(page, "Edit", "Undo");
  await button(page, "1 problem").waitFor();
});
