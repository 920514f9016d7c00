// Gestures on the canvas, for the browser tests and benchmarks. Points are `{ x, y }` in the window.
import { choose, node } from "./harness.mjs";

export const canvas = (page) => page.getByTestId("canvas");
export const plus = ({ x, y }, right, down) => ({ x: x + right, y: y + down });

export async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
}

export const centre = (page, id) => middleOf(node(page, id));
export const handle = (page, name) => middleOf(canvas(page).locator(`[data-handle=${name}]`).first());

export const nodeIds = (page) =>
  canvas(page)
    .locator("[data-node]")
    .evaluateAll((nodes) => nodes.map((node) => node.dataset.node));

/** Each arc as "from to", followed by its weight if that is drawn. */
export const arcs = (page) =>
  canvas(page)
    .locator("[data-from]")
    .evaluateAll((arcs) => arcs.map((arc) => `${arc.dataset.from} ${arc.dataset.to} ${arc.textContent}`.trim()));

export async function startEmpty(page, menu = "File") {
  await choose(page, menu, "New");
  await page.getByText("anywhere to add a place").waitFor();
}

export async function drag(page, from, to, { release = true } = {}) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  if (release) await page.mouse.up();
}

/** Comes near a node, and drags from its right handle. */
export async function pull(page, id, to) {
  const { x, y } = await centre(page, id);
  await page.mouse.move(x, y);
  await drag(page, await handle(page, "right"), to);
}

export async function enter(page, text) {
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}
