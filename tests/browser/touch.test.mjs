import assert from "node:assert/strict";
import { arcs, centre, enter, handle, plus, startEmpty } from "./drawing.mjs";
import { button, eventually, node, pageTests, tablet } from "./harness.mjs";

const pageTest = pageTests();
const example = { ...tablet, address: "?example=fast-or-safe" };

/** Real touch input: each point is one finger. */
async function fingers(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type, points) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map((point, id) => ({ ...point, id })) });
  return {
    down: (...points) => send("touchStart", points),
    move: (...points) => send("touchMove", points),
    up: () => send("touchEnd", []),
  };
}

pageTest("a finger adds, names, connects and moves nodes", tablet, async ({ page }) => {
  const hand = await fingers(page);
  await startEmpty(page, "Menu");
  const tool = button(page.getByRole("group", { name: "Tools" }), "Place");
  const { width, height } = await tool.boundingBox();
  assert.ok(width >= 44 && height >= 44);
  await tool.tap();
  await page.touchscreen.tap(300, 300);
  await enter(page, "raw");
  await hand.down(plus(await handle(page, "right"), 0, 15));
  await hand.move({ x: 500, y: 300 });
  await hand.up();
  await page.getByRole("textbox", { name: "New name" }).waitFor();
  await enter(page, "cut");
  assert.deepEqual(await arcs(page), ["raw cut"]);

  const before = await centre(page, "raw");
  await hand.down(before);
  await hand.move(plus(before, 0, 100));
  await hand.up();
  await eventually(() => centre(page, "raw"), plus(before, 0, 100));
});

pageTest("two fingers zoom and pan, and edit nothing", example, async ({ page }) => {
  const hand = await fingers(page);
  const [raw, { width }] = [await centre(page, "raw"), await node(page, "raw").boundingBox()];
  await hand.down(raw, plus(raw, 100, 0));
  await hand.move(plus(raw, 30, 80), plus(raw, 230, 80));
  await hand.up();
  await eventually(async () => Math.round((10 * (await node(page, "raw").boundingBox()).width) / width), 20);
  const after = await centre(page, "raw");
  assert.ok(Math.hypot(after.x - raw.x - 30, after.y - raw.y - 80) < 3);
  assert.ok(await button(page, "Undo").isDisabled());
});

pageTest("a long press opens the menu", example, async ({ page }) => {
  const hand = await fingers(page);
  await hand.down(await centre(page, "jam"));
  await page.getByRole("menu").waitFor();
  await hand.up();
  await page.getByRole("menuitem", { name: "Delete" }).tap();
  await node(page, "jam").waitFor({ state: "detached" });
});

pageTest("a pen drags a node", example, async ({ page, context }) => {
  const [session, before] = [await context.newCDPSession(page), await centre(page, "raw")];
  const pen = (type, point) =>
    session.send("Input.dispatchMouseEvent", { type, ...point, pointerType: "pen", button: "left", clickCount: 1 });
  await pen("mousePressed", before);
  await pen("mouseMoved", plus(before, 0, 150));
  await pen("mouseReleased", plus(before, 0, 150));
  await eventually(async () => Math.abs((await centre(page, "raw")).y - before.y - 150) < 10, true);
});
