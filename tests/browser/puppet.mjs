// Puppeteer, for what Playwright cannot drive: a stock Firefox, and a service worker that takes over from another,
// whose requests hang now and then under Playwright.
import puppeteer from "puppeteer-core";
import { laptop, serve } from "./harness.mjs";

/** A first visit to a host of its own, which ends with the test `t`. */
export async function visit(t, launching) {
  const [site, browser] = await Promise.all([serve(), puppeteer.launch({ timeout: 120_000, ...launching })]);
  t.after(() => browser.close().finally(site.close));
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.setDefaultTimeout(60_000);
  await page.setViewport(laptop.viewport);
  await page.goto(site.url);
  return { page, site, faults };
}

export const press = (page, name) => page.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click();

export async function run(page) {
  await press(page, "Run");
  await page.waitForSelector("[data-result=fresh]");
}
