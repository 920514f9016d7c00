// What the benchmarks share: the program under a stopwatch, the known answers, and tables in Markdown.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { launch, root, serve, shared, visit } from "../tests/browser/harness.mjs";

export const program = process.env.PETRIPILOT ?? path.join(root, "target/release/petripilot");

export function sharedFile(name) {
  if (!shared) throw new Error("Set PETRIPILOT_SHARED to the folder that holds benchmarks/ and foreign/.");
  return path.join(shared, name);
}

/** The known answers whose file matches, as `{ name, file, lower, best }`. */
export function instances(pattern) {
  return ["answers.tsv", "answers-beyond-shops.tsv"]
    .flatMap((name) =>
      readFileSync(sharedFile(`benchmarks/${name}`), "utf8")
        .trim()
        .split("\n")
        .slice(1),
    )
    .map((row) => row.split("\t"))
    .filter(([file]) => pattern.test(file))
    .map(([file, lower, best]) => ({
      name: path.parse(file).name,
      file: sharedFile(`benchmarks/${file}`),
      lower: Number(lower),
      best: Number(best),
    }));
}

export const literatureNets = () => instances(/^nets\/(?!.*blocking)/);

/** Runs the command line with `--json`. Gives its answer, the wall time in seconds and the peak memory in MB. */
export function petripilot(args, input) {
  const started = performance.now();
  const options = { input, encoding: "utf8", maxBuffer: 2 ** 30 };
  const { stdout, stderr, status, error } = spawnSync("time", ["-f", "%M", program, ...args, "--json"], options);
  const seconds = (performance.now() - started) / 1000;
  if (error || status > 1) throw error ?? new Error(stderr);
  return { answer: JSON.parse(stdout), seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

/** Calls `measure(open)`, where `open(options)` is a first visit to the built page. */
export async function inChromium(measure, hosting) {
  const [browser, site] = await Promise.all([launch(), serve(hosting)]);
  try {
    return await measure((options) => visit(browser, site, options));
  } finally {
    await browser.close();
    site.close();
  }
}

/** As long as a person takes to find a button. Workers start meanwhile. */
export const settle = (page) => page.waitForTimeout(700);

/** Milliseconds from a real click on `target` until `selector` matches, by the page's own clock. */
export async function timeClick(page, target, selector) {
  await page.evaluate((selector) => {
    window.timed = new Promise((resolve) => {
      const watch = ({ timeStamp }) =>
        new MutationObserver((_, observer) => {
          if (!document.querySelector(selector)) return;
          observer.disconnect();
          resolve(performance.now() - timeStamp);
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
      addEventListener("click", watch, { once: true, capture: true });
    });
  }, selector);
  await target.click();
  return page.evaluate(() => window.timed);
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
export const percent = (share) => `${(share * 100).toFixed(2)} %`;

export function table(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}
