import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { button, choose, eventually, node, openFile, pageTests, root, visit } from "./harness.mjs";
import { PREFIX, downloadBy, enter, field, storedEntries, storedNets } from "./modelling.mjs";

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

/** As Chromium's own tools do it. Without a size, there is room again. */
async function limitStore(page, quotaSize) {
  page.tools ??= await page.context().newCDPSession(page);
  await page.tools.send("Storage.overrideQuotaForOrigin", { origin: new URL(page.url()).origin, quotaSize });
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
  await limitStore(page, 1);
  await enter(nameField(page), "Evening's work");
  const warning = page.getByRole("alert").filter({ hasText: "storage is full" });
  assert.equal(JSON.parse(await downloadBy(page, button(warning, "Download"))).name, "Evening's work");
  await button(page, "Not saved").waitFor();
  await choose(page, "File", "New");
  await choose(page, "File", "My nets…");
  await row(page, "Evening's work").getByText("Not saved").waitFor();
  await limitStore(page);
  await button(page, "Evening's work").click();
  await eventually(() => names(page), ["Evening's work"]);
  await page.getByText("Saved in this browser").waitFor();
});

const blockStore = (context) =>
  context.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) Object.defineProperty(window, name, { get });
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
  await page.getByText("Saved in this browser").waitFor();
  await storedEntries(page, { [(await storedEntries(page))[0][0]]: damaged });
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

const released = JSON.parse(await readFile(`${root}/tests/fixtures/local-storage-0.1.0.json`, "utf8"));
const fillAsReleased = (context) =>
  context.addInitScript(
    (items) => !location.host || localStorage.length || Object.assign(localStorage, items),
    released,
  );

pageTest("what the released build stored moves over whole", { before: fillAsReleased }, async ({ page }) => {
  await isOpen(page, "Right");
  const nets = Object.entries(released).filter(([key]) => key.startsWith(PREFIX));
  await eventually(() => page.evaluate(() => Object.keys(localStorage)), ["petripilot.open"]);
  assert.deepEqual(await storedEntries(page), nets);
  await choose(page, "File", "My nets…");
  await row(page, "Left").getByText("Second version").waitFor();
  await button(page, "Presse 冲压 “A”").click();
  await node(page, "press").waitFor();
});

pageTest("the last edit survives a tab that is closed at once", async ({ page, context, site }) => {
  await rename(page, "Before");
  // No write gets its turn any more, as on a slow disk.
  await page.evaluate(() => (IDBObjectStore.prototype.get = () => ({})));
  await enter(nameField(page), "After");
  await page.close({ runBeforeUnload: true });
  await eventually(() => page.isClosed(), true);
  const next = await context.newPage();
  await next.goto(site.url);
  await isOpen(next, "After");
  await eventually(() => names(next), ["After"]);
});

pageTest("a net beyond localStorage is kept, and one file carries all nets to another browser", async (first) => {
  const { page, context, site } = first;
  await rename(page, "Small");
  const lesson = { summary: "x".repeat(6e6) };
  await openFile(page, { name: "Large", places: [{ id: "only" }], lesson }, "only");
  await eventually(() => names(page), ["Small", "Large"]);
  await page.reload();
  await isOpen(page, "Large");
  await button(page, "Saved in this browser, for now").click();
  await page.getByRole("dialog").getByText("does not promise to keep your nets").waitFor();
  const buffer = Buffer.from(await downloadBy(page, button(page, "Save all as one file")));

  const other = await visit(context.browser(), site);
  await choose(other.page, "File", "My nets…");
  const [chooser] = await Promise.all([
    other.page.waitForEvent("filechooser"),
    button(other.page, "Restore from a file…").click(),
  ]);
  await chooser.setFiles({ name: "all.json", mimeType: "application/json", buffer });
  await other.page.getByText("Restored 2 nets.").waitFor();
  await eventually(
    async () => JSON.stringify(await storedNets(other.page)) === JSON.stringify(await storedNets(page)),
    true,
  );
  await other.context.close();
});

pageTest("a panic shows a message and offers the net as a file", async ({ page, faults }) => {
  // Re-entering the page in the middle of a save borrows its state twice, which is a true panic.
  await page.evaluate(() => {
    const [{ now }, later] = [Date, setTimeout];
    const reenter = () => {
      Date.now = now;
      window.dispatchEvent(new Event("blur"));
      return now();
    };
    // A save comes 200 ms after its edit, and first asks for the time.
    window.setTimeout = (work, delay) => later(delay === 200 ? () => ((Date.now = reenter), work()) : work, delay);
  });
  await enter(nameField(page), "Last words");
  const message = page.getByRole("alertdialog");
  assert.match(await message.textContent(), /already borrowed/);
  assert.equal(JSON.parse(await downloadBy(page, message.getByText("Download the net"))).name, "Last words");
  await message.getByRole("link", { name: "Reload", exact: true }).click();
  await message.waitFor({ state: "detached" });
  await isOpen(page, "Last words");
  assert.ok(faults.splice(0).some((fault) => fault.includes("unreachable")));
});
