import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { inflateSync } from "node:zlib";
import { button, choose, eventually, node, openFile, pageTests, root, run } from "./harness.mjs";

const pageTest = pageTests();
const clipboard = { permissions: ["clipboard-read", "clipboard-write"], reducedMotion: "reduce" };
const fixture = (name) => path.join(root, "tests/fixtures/formats", name);
const dialog = (page) => page.getByRole("dialog");
const upload = (page, name, buffer) => page.locator("input[type=file]").setInputFiles({ name, mimeType: "", buffer });

async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

async function saved(page) {
  return JSON.parse((await downloaded(page, () => choose(page, "File", "Save as a file"))).bytes);
}

async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("ControlOrMeta+V");
}

async function chooseExport(page, ...names) {
  for (const name of names) await dialog(page).getByRole("radio", { name, exact: true }).check();
}

async function shareLink(page, ...switches) {
  await button(page.getByRole("banner"), "Share").click();
  for (const name of switches) await dialog(page).getByRole("checkbox", { name }).check();
  await button(dialog(page), "Copy link").click();
  await dialog(page).getByText("Copied.").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

pageTest("a dropped file opens, and says what was dropped from it", async ({ page, context }) => {
  const input = await context.newCDPSession(page);
  const drag = { x: 600, y: 300, data: { items: [], files: [fixture("press.pnml")], dragOperationsMask: 1 } };
  for (const type of ["dragEnter", "dragOver"]) await input.send("Input.dispatchDragEvent", { type, ...drag });
  await page.getByText("Drop to open").waitFor();
  await input.send("Input.dispatchDragEvent", { type: "drop", ...drag });
  await node(page, "pack").waitFor();
  await page.getByText("Upper time bounds were dropped").waitFor();
  assert.equal(await page.getByText("Drop to open").count(), 0);
  await run(page);
  await eventually(() => page.getByTestId("makespan").innerText(), /^3\b/);
});

pageTest("pasted text opens as a new net, with a layout", clipboard, async ({ page }) => {
  await paste(page, await readFile(fixture("door.lola"), "utf8"));
  await node(page, "shut").waitFor();
  const { places, transitions } = await saved(page);
  assert.equal(new Set([...places, ...transitions].map(({ x, y }) => `${x} ${y}`)).size, 5);
});

pageTest("one click gives exponential transitions their mean as a delay", async ({ page }) => {
  await openFile(page, fixture("pipe.xml"), "serve");
  assert.equal((await saved(page)).transitions[0].rate, 0.25);
  await page.getByRole("button", { name: "Make them controllable" }).click();
  const [{ delay, controllable }] = (await saved(page)).transitions;
  assert.deepEqual([delay, controllable], [4, undefined]);
});

pageTest("the worker decodes UTF-16 and declared encodings", async ({ page }) => {
  await upload(page, "a.net", Buffer.from("\ufeffpl {机器} (1)", "utf16le"));
  await node(page, "机器").waitFor();
  const xml = '<?xml version="1.0" encoding="ISO-8859-2"?><pnml><net><place id="\xb3"/></net></pnml>';
  await upload(page, "b.pnml", Buffer.from(xml, "latin1"));
  await node(page, "ł").waitFor();
});

pageTest("a bad file leaves the open net alone", async ({ page }) => {
  const before = await saved(page);
  const files = [
    ["empty.pnml", Buffer.alloc(0), "The file is empty."],
    ["cut.pnml", (await readFile(fixture("press.pnml"))).subarray(0, 400), "The file is cut off."],
    ["photo.png", await readFile(path.join(root, "static/offline/icon-192.png")), "binary file"],
    ["huge.json", Buffer.alloc(33 * 2 ** 20, " "), "limit of 32 MB"],
  ];
  for (const [name, bytes, words] of files) {
    await upload(page, name, bytes);
    await page.getByRole("alert").filter({ hasText: name }).getByText(words).waitFor();
  }
  assert.deepEqual(await saved(page), before);
});

pageTest("pasted cells get a preview, and become a net only on request", clipboard, async ({ page }) => {
  await paste(page, "Job\tStep\tMachine\tTime\nA\t1\tSaw\t1,5\nA\t2\tMill\t2\nB\t1\tMill\t3\nB\t2\tSaw\t1\n");
  await dialog(page).getByText("2 jobs, 2 parts, 2 machines").waitFor();
  await dialog(page).getByText("Saw (1.5) → Mill (2)").waitFor();
  assert.equal(await node(page, "A_done").count(), 0);
  await dialog(page).getByRole("checkbox", { name: "No buffers" }).check();
  await button(dialog(page), "Make the net").click();
  await node(page, "A_1_holds_Saw").waitFor({ state: "attached" });
  await run(page);
  await eventually(() => page.getByTestId("makespan").innerText(), /^7\.5\b/);
});

pageTest(
  "a dropped workbook gets a column's role corrected, and its chart shows a late job",
  async ({ page, context }) => {
    const input = await context.newCDPSession(page);
    const files = [path.join(root, "tests/fixtures/tables/promised.xlsx")];
    const drag = { x: 600, y: 300, data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await input.send("Input.dispatchDragEvent", { type, ...drag });
    await dialog(page).getByText("no effect: “Promised”").waitFor();
    assert.equal(
      await dialog(page).getByRole("combobox", { name: "Sheet" }).locator(":checked").innerText(),
      "Routing",
    );
    await dialog(page).getByRole("combobox", { name: "Role of Promised" }).selectOption({ label: "due" });
    await dialog(page).getByText("2 jobs, 3 parts, 2 machines, set-ups on 1 machine, 2 due dates").waitFor();
    await button(dialog(page), "Make the net").click();
    await node(page, "Shaft_done").waitFor({ state: "attached" });
    await run(page);
    await eventually(() => page.getByTestId("makespan").innerText(), /^12\b/);
    await eventually(() => page.getByTestId("gantt").textContent(), /Shaft is 2 min late/);
    assert.doesNotMatch(await page.getByTestId("gantt").textContent(), /Bracket is .* late/);
    assert.ok(await page.getByTestId("gantt").locator("[data-setup]").count());
  },
);

pageTest("the routing dialog explains a mistake and offers a template", async ({ page }) => {
  await choose(page, "File", "New from a routing table…");
  await dialog(page).getByRole("textbox").fill("job,step,machine,time\nA,1,Saw,soon");
  await dialog(page).getByText("Line 2: the time “soon” is not a number.").waitFor();
  assert.ok(await button(dialog(page), "Make the net").isDisabled());
  const template = await downloaded(page, () => button(dialog(page), "Download the template").click());
  await button(dialog(page), "Fill in an example").click();
  await eventually(() => dialog(page).getByRole("textbox").inputValue(), template.bytes.toString());
  await button(dialog(page), "Make the net").click();
  await node(page, "Cart_done").waitFor({ state: "attached" });
});

pageTest(
  "every export downloads, and PNML comes back unchanged",
  { address: "?example=fast-or-safe" },
  async ({ page }) => {
    const before = await saved(page);
    await choose(page, "File", "Export…");
    assert.ok(await dialog(page).getByRole("radio", { name: "Gantt chart" }).isDisabled());
    await chooseExport(page, "TINA");
    await dialog(page).getByText("TINA's format loses").waitFor();
    await page.keyboard.press("Escape");
    await run(page);
    await choose(page, "File", "Export…");
    const exports = [
      ["Gantt chart", "SVG", ".svg", /^<svg.*exposure/s],
      ["Gantt chart", "TikZ", ".tex", /begin\{tikzpicture\}/],
      ["Trajectory", "SVG", ".svg", /data-class="D"/],
      ["State graph", "PNG", ".png", /^.PNG/],
      ["Schedule", "CSV", ".csv", /^step,transition.*\n1,/s],
      ["Net", "DOT", ".dot", /^digraph/],
      ["Net", "PNML", ".pnml", /<pnml/],
    ];
    let file;
    for (const [subject, format, extension, content] of exports) {
      await chooseExport(page, subject, format);
      file = await downloaded(page, () => button(dialog(page), "Download").click());
      assert.equal(path.extname(file.name), extension);
      assert.match(file.bytes.toString("latin1"), content);
    }
    await page.keyboard.press("Escape");
    await upload(page, file.name, file.bytes);
    await page.locator("[data-result=fresh]").waitFor({ state: "detached" });
    const after = await saved(page);
    assert.deepEqual({ ...after, name: before.name }, before);
  },
);

pageTest("a PNG of the net goes to the clipboard", clipboard, async ({ page }) => {
  await choose(page, "File", "Export…");
  await button(dialog(page), "Copy").click();
  await dialog(page).getByText("Copied.").waitFor();
  const [width, expected, colours] = await page.evaluate(async () => {
    const image = await createImageBitmap(await (await navigator.clipboard.read())[0].getType("image/png"));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
    return [image.width, 2 * document.querySelector("dialog img").naturalWidth, new Set(pixels).size];
  });
  assert.equal(width, expected);
  assert.ok(colours > 10);
});

pageTest(
  "a link opens its net straight at the result",
  { ...clipboard, address: "?example=fast-or-safe" },
  async ({ page, context }) => {
    const link = await shareLink(page, "Go straight to the result");
    const other = await context.newPage();
    await other.goto(link);
    await other.getByTestId("makespan").waitFor();
    await node(other, "jam").waitFor();
    assert.equal(new URL(other.url()).hash, "");

    await other.goto(link.slice(0, -40));
    await other.getByText("This link is cut off").waitFor();
    await other.goto("about:blank");
    await other.goto(link.slice(0, -40));
    await other.getByText("This link is cut off").waitFor();
    await node(other, "jam").waitFor();
  },
);

pageTest("a link of version 1 sets the options of the run", clipboard, async ({ page, site }) => {
  const { hash } = new URL(await readFile(fixture("link-version-1.txt"), "utf8"));
  await page.goto(site.url + hash);
  await node(page, "press").waitFor();
  await eventually(() => page.getByTestId("makespan").innerText(), /^2\.5\b/);
  const data = (await shareLink(page)).split("net=")[1];
  assert.match(inflateSync(Buffer.from(data, "base64url")).toString(), /"horizon":5.*"robust":true/);
});

pageTest("the read-only form plays in a frame and stores nothing", clipboard, async ({ page, context }) => {
  await shareLink(page, "Read-only");
  const html = await dialog(page).getByRole("textbox", { name: "HTML for a course page" }).inputValue();
  const course = await (await context.browser().newContext()).newPage();
  await course.goto(new URL("sw.js", page.url()).href);
  await course.setContent(html);
  const frame = course.frameLocator("iframe");
  await frame.locator(".app[data-mode=read-only] [data-node]").first().waitFor();
  await run(frame);
  assert.doesNotMatch(await frame.getByRole("link", { name: "Edit a copy" }).getAttribute("href"), /&view&/);
  assert.equal(await course.frames()[1].evaluate(() => localStorage.length), 0);
  assert.deepEqual(await course.frames()[1].evaluate(() => indexedDB.databases()), []);
  await course.context().close();
});
