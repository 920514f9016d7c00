// Shared by the tests of forms, problems, the token game and the browser's storage.
import { readFile } from "node:fs/promises";

export const PREFIX = "petripilot.net.";

export const field = (page, name) => page.getByRole("textbox", { name, exact: true });
export const side = (page) => page.getByRole("complementary", { name: "Side panel" });

/** Replaces a field's text, and commits it. */
export async function enter(input, text) {
  await input.fill(text);
  await input.press("Enter");
}

/** Clicks the body of a node, not its label. */
export function clickNode(page, id, options) {
  return page
    .getByTestId("canvas")
    .locator(`[data-node="${id}"] :is(circle, rect)`)
    .first()
    .click({ force: true, ...options });
}

/** The keys and texts in the browser's storage, the oldest entry first, after `changes` are written there. */
export const storedEntries = (page, changes = {}) =>
  page.evaluate(async (changes) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("petripilot"));
    const nets = database
      .transaction("nets", Object.keys(changes).length ? "readwrite" : "readonly")
      .objectStore("nets");
    for (const [key, text] of Object.entries(changes)) nets.put(text, key);
    const [keys, texts] = await Promise.all([done(nets.getAllKeys()), done(nets.getAll())]);
    database.close();
    return keys.map((key, index) => [key, texts[index]]);
  }, changes);

export async function storedNets(page) {
  return (await storedEntries(page)).map(([, text]) => JSON.parse(text.slice(text.indexOf("\n"))));
}

/** The node with this id in the newest stored net, without its position. */
export async function storedNode(page, id) {
  const net = (await storedNets(page)).at(-1);
  const found = [...net.places, ...(net.transitions ?? [])].find((node) => node.id === id);
  return Object.fromEntries(Object.entries(found).filter(([key]) => key !== "x" && key !== "y"));
}

/** The text of the file that a click on `control` downloads. */
export async function downloadBy(page, control) {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFile(await download.path(), "utf8");
}
