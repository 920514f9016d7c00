import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { button, choose, eventually, openFile, pageTests, run } from "./harness.mjs";

const pageTest = pageTests();

/** Shows `html` in a course page at another site, and gives that page. */
async function inCoursePage(browser, html) {
  const server = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(`<textarea></textarea>${html}`),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const course = await (await browser.newContext({ viewport: { width: 1366, height: 768 } })).newPage();
  await course.goto(`http://localhost:${server.address().port}/`).finally(() => server.close());
  return course;
}

async function pasted(course) {
  await course.locator("textarea").fill("");
  await course.locator("textarea").press("ControlOrMeta+v");
  return course.locator("textarea").inputValue();
}

for (const [frameOf, change] of [
  ["the offered frame", (html) => html],
  ["a frame without permissions", (html) => html.replace(/ allow="[^"]*"/, "")],
]) {
  pageTest(`${frameOf} runs and copies at another origin`, async ({ page, context }) => {
    await button(page, "Share").click();
    await page.getByLabel("Read-only").check();
    const html = await page.getByRole("textbox", { name: "HTML for a course page" }).inputValue();
    const course = await inCoursePage(context.browser(), change(html));
    const frame = course.frameLocator("iframe");
    await run(frame);
    assert.equal(await frame.getByTestId("makespan").textContent(), "5 min");

    await course.locator("iframe").evaluate((it) => (it.outerHTML = it.outerHTML.replace("&amp;view", "")));
    await frame.locator("[data-node=jam]").waitFor();
    await choose(frame, "File", "Export…");
    if (change(html) === html) {
      await button(frame, "Copy").click();
      await frame.getByText("Copied.").waitFor();
    }
    await frame.getByRole("dialog").getByText("DOT", { exact: true }).click();
    await button(frame, "Copy").click();
    await frame.getByText("Copied.").waitFor();
    assert.match(await pasted(course), /^digraph/);
    await course.context().close();
  });
}

pageTest("a short link opens at its result without the full worker", async ({ page, context }) => {
  await run(page);
  await button(page, "Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await context.route("**/worker_bg-*.wasm", (route) => route.abort());
  const other = await context.newPage();
  await other.goto(link);
  await eventually(() => other.getByTestId("makespan").textContent(), "5 min");
});

pageTest("a link warns from 2,000 characters", async ({ page }) => {
  for (const [count, isLong] of [
    [20, false],
    [150, true],
  ]) {
    const places = Array.from({ length: count }, (_, index) => ({ id: `p${Math.sin(index).toFixed(9)}` }));
    await openFile(page, { places }, places.at(-1).id);
    await button(page, "Share").click();
    const { length } = await page.getByRole("textbox", { name: "Link" }).inputValue();
    assert.ok(length < 8000 && length >= 2000 === isLong, String(length));
    assert.equal(await page.getByText("may cut it off").count(), Number(isLong));
    await page.keyboard.press("Escape");
  }
});
