import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { button, choose, eventually, node, openFile, pageTests, root } from "./harness.mjs";
import { PREFIX, downloadBy, enter, field, storedNets } from "./modelling.mjs";

const pageTest = pageTests();
const nameField = (page) => field(page, "Name of the net");
const names = async (page) => (await storedNets(page)).map((net) => net.name);
const row = (page, name) =>
  page
    .getByRole("dialog")
    .getByRole("listitem")
    .filter({ has: page.getByText(name, { exact: true }) });
const isOpen = (page, name) => eventually(() => nameField(page).inputValue(), name);

async function rename(page, name) {
  await enter(nameField(page), name);
  await eventually(async () => (await names(page)).includes(name), true);
}

function fillStore(page) {
  return page.evaluate(() => {
    let text = "";
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem("ballast", text + "x".repeat(size));
        text = localStorage.getItem("ballast");
      } catch {
        // Too much: try half of it.
      }
    }
  });
}

pageTest(
  "an untouched example makes no entry, yet survives a reload",
  { address: "?example=cell" },
  async ({ page }) => {
    const name = await nameField(page).inputValue();
    await page.reload();
    await isOpen(page, name);
    assert.notEqual(name, "Fast or safe");
    assert.deepEqual(await names(page), []);
  },
);

pageTest("work survives a reload, down to what was still being typed", async ({ page }) => {
  await rename(page, "Mine");
  await page.getByText("Saved in this browser").waitFor();
  await field(page, "Notes").fill("half a thought");
  await page.reload();
  await isOpen(page, "Mine");
  assert.equal(await field(page, "Notes").inputValue(), "half a thought");
});

pageTest("a file, an example and a new net overwrite nothing", async ({ page, site }) => {
  await rename(page, "Mine");
  await openFile(page, { name: "Mine", places: [{ id: "only" }] }, "only");
  await choose(page, "File", "New");
  await isOpen(page, "");
  await page.goto(`${site.url}?example=fast-or-safe`);
  await rename(page, "Third");
  const sizes = (await storedNets(page)).map((net) => [net.name, net.places.length]);
  assert.deepEqual(sizes, [
    ["Mine", 7],
    ["Mine", 1],
    ["Third", 7],
  ]);
});

pageTest("nets are duplicated, renamed, downloaded, deleted, restored and opened", async ({ page }) => {
  await rename(page, "First");
  await choose(page, "File", "My nets…");
  await button(row(page, "First"), "Duplicate").click();
  await button(row(page, "First (copy)"), "Rename").click();
  await enter(field(page, "New name"), "Second");
  await eventually(() => names(page), ["First", "Second"]);
  assert.equal(JSON.parse(await downloadBy(page, button(row(page, "Second"), "Download"))).name, "Second");
  await button(row(page, "First"), "Delete").click();
  await eventually(() => names(page), ["Second"]);
  await button(row(page, "First"), "Restore").click();
  await eventually(() => names(page), ["First", "Second"]);
  await button(page, "Second").click();
  await isOpen(page, "Second");
});

pageTest("two tabs on one net keep both versions, and each reloads to its own", async ({ page, context, site }) => {
  await rename(page, "Shared");
  const other = await context.newPage();
  await other.goto(site.url);
  await isOpen(other, "Shared");
  await rename(other, "Right");
  await page.getByText("Changed in another tab").waitFor();
  await rename(page, "Left");
  await page.getByText("Both versions are kept").waitFor();
  assert.deepEqual(await names(page), ["Right", "Left"]);
  for (const [tab, name] of [
    [other, "Right"],
    [page, "Left"],
  ]) {
    await tab.reload();
    await isOpen(tab, name);
  }
});

pageTest("a full store warns, offers the net, and holds it until there is room", async ({ page }) => {
  await fillStore(page);
  await enter(nameField(page), "Evening's work");
  const warning = page.getByRole("alert").filter({ hasText: "storage is full" });
  assert.equal(JSON.parse(await downloadBy(page, button(warning, "Download"))).name, "Evening's work");
  await button(page, "Not saved").waitFor();
  await choose(page, "File", "New");
  await choose(page, "File", "My nets…");
  await row(page, "Evening's work").getByText("Not saved").waitFor();
  await page.evaluate(() => localStorage.removeItem("ballast"));
  await button(page, "Evening's work").click();
  await eventually(() => names(page), ["Evening's work"]);
  await page.getByText("Saved in this browser").waitFor();
});

const blockStore = (context) =>
  context.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });

pageTest("a blocked store warns, and so does leaving", { before: blockStore }, async ({ page }) => {
  await nameField(page).click();
  await enter(nameField(page), "Mine");
  await page.getByText("this browser blocks storage").waitFor();
  const asked = page.waitForEvent("dialog");
  await page.evaluate(() => void setTimeout(() => location.reload()));
  const question = await asked;
  assert.equal(question.type(), "beforeunload");
  await question.dismiss();
  await isOpen(page, "Mine");
});

pageTest("a damaged entry is kept and can be downloaded", async ({ page }) => {
  await rename(page, "Mine");
  const damaged = '{"places": [{"id": "raw"';
  await page.evaluate((text) => localStorage.setItem(sessionStorage.getItem("petripilot.open"), text), damaged);
  await page.reload();
  await page.getByText("A saved net cannot be read").waitFor();
  await enter(nameField(page), "Later");
  await choose(page, "File", "My nets…");
  await row(page, "Later").waitFor();
  assert.equal(await downloadBy(page, button(row(page, "A net that cannot be read"), "Download")), damaged);
});

pageTest("an entry of version 1 opens", async ({ page }) => {
  const entry = await readFile(`${root}/tests/fixtures/stored-entry-version-1.txt`, "utf8");
  await page.evaluate(([key, text]) => localStorage.setItem(key, text), [`${PREFIX}1`, entry]);
  await choose(page, "File", "My nets…");
  await button(page, "Kept press").click();
  await isOpen(page, "Kept press");
  await node(page, "press").waitFor();
});

pageTest("a panic shows a message and offers the net as a file", async ({ page, faults }) => {
  // Re-entering the page in the middle of a save borrows its state twice, which is a true panic.
  await page.evaluate(() => (Storage.prototype.setItem = () => window.dispatchEvent(new Event("storage"))));
  await enter(nameField(page), "Last words");
  const message = page.getByRole("alertdialog");
  assert.match(await message.textContent(), /already borrowed/);
  assert.equal(JSON.parse(await downloadBy(page, message.getByText("Download the net"))).name, "Last words");
  await message.getByRole("link", { name: "Reload", exact: true }).click();
  await message.waitFor({ state: "detached" });
  await nameField(page).waitFor();
  assert.ok(faults.splice(0).some((fault) => fault.includes("unreachable")));
});
