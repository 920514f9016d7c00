// Every example on every kind of screen. With SCREENSHOTS=1, each stop is also saved in tests/browser/results/.
import assert from "node:assert/strict";
import { button, choose, laptop, pageTests, phone, run, screenshot, tablet } from "./harness.mjs";
import { illegible } from "./legibility.mjs";

const pageTest = pageTests();
const SCREENS = {
  projector: { viewport: { width: 1280, height: 720 } },
  laptop,
  tablet,
  phone,
  // What a browser at 200 % makes of 1280×720.
  zoomed: { viewport: { width: 640, height: 360 }, deviceScaleFactor: 2 },
};

async function command(page, menu, item) {
  if (await button(page, "Menu").isVisible()) return choose(page, "Menu", item);
  return menu ? choose(page, menu, item) : button(page, item).click();
}

for (const [screen, options] of Object.entries(SCREENS)) {
  pageTest(`every example is legible: ${screen}`, { ...options, reducedMotion: "reduce" }, async ({ page }) => {
    const faults = [];
    const look = async (stop, least) => {
      faults.push(...(await illegible(page, least)).map((fault) => `${stop}: ${fault}`));
      if (process.env.SCREENSHOTS) await screenshot(page, `${screen} ${stop}`);
    };
    await command(page, null, "Examples");
    const ids = await page.locator("[data-example]").evaluateAll((cards) => cards.map((card) => card.dataset.example));
    assert.ok(ids.length >= 13);
    await look("gallery");
    for (const id of ids) {
      if (id !== ids[0]) await command(page, null, "Examples");
      await page.locator(`[data-example=${id}]`).click();
      await look(`${id} opened`);
      await run(page);
      await look(`${id} run`, 10);
      await command(page, "View", "Present");
      await look(`${id} presented`, 14);
      await page.keyboard.press("End");
      await look(`${id} presented to its end`, 14);
      await page.keyboard.press("Escape");
    }
    assert.deepEqual(faults, []);
  });
}

pageTest("clipped, overprinted and small words are noticed", async ({ page }) => {
  await page.addStyleTag({ content: "h1 { width: 2em; overflow: hidden } .net-name { margin-left: -3em }" });
  const faults = (await illegible(page, 40)).join("\n");
  for (const fault of [/“PetriPilot” is clipped/, /is printed over “PetriPilot”/, /under 40/])
    assert.match(faults, fault);
});
