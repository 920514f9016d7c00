// How time and memory grow with the size of a file, in every format.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { crc32, deflateRawSync, deflateSync } from "node:zlib";
import { petripilot, quantile, table } from "./harness.mjs";

const REPEATS = 5;
const each = (count, line) => Array.from({ length: count }, (_, i) => line(i, (i + 1) % count)).join("\n");
const [x, y] = [(i) => (i % 100) * 200, (i) => Math.floor(i / 100) * 200];
const graphics = (i) => `<graphics><position x="${x(i)}" y="${y(i)}"/></graphics>`;

const netFile = (n) => `{"format": "petripilot", "version": 1,
  "places": [${each(n, (i) => `${i ? "," : ""}{"id": "p${i}", "tokens": 1, "x": ${x(i)}, "y": ${y(i)}}`)}],
  "transitions": [${each(n, (i) => `${i ? "," : ""}{"id": "t${i}", "delay": 2}`)}],
  "arcs": [${each(n, (i, j) => `${i ? "," : ""}{"from": "p${i}", "to": "t${i}"}, {"from": "t${i}", "to": "p${j}"}`)}]}`;

// Each gives a net of n transitions and about as many places.
const FORMATS = {
  PNML: (n) =>
    `<pnml><net id="n"><page id="g">${each(
      n,
      (i, j) => `<place id="p${i}">
  <name><text>p${i}</text></name>
  ${graphics(i)}
  <initialMarking><text>1</text></initialMarking>
</place>
<transition id="t${i}">
  <name><text>t${i}</text></name>
  ${graphics(i)}
</transition>
<arc id="a${i}" source="p${i}" target="t${i}"><inscription><text>1</text></inscription></arc>
<arc id="b${i}" source="t${i}" target="p${j}"/>`,
    )}</page></net></pnml>`,
  PIPE: (n) =>
    `<pnml><net>${each(
      n,
      (i, j) => `<place id="p${i}"><initialMarking><value>Default,1</value></initialMarking></place>
<transition id="t${i}"><rate><value>2</value></rate><timed><value>true</value></timed></transition>
<arc source="p${i}" target="t${i}"/><arc source="t${i}" target="p${j}"/>`,
    )}</net></pnml>`,
  TAPAAL: (n) =>
    `<pnml><net id="n">${each(
      n,
      (i, j) => `<place id="p${i}" initialMarking="1"/><transition id="t${i}"/>
<arc source="p${i}" target="t${i}" type="timed" inscription="[2,5]"/><arc source="t${i}" target="p${j}"/>`,
    )}</net></pnml>`,
  GreatSPN: (n) =>
    `<project><gspn><nodes>${each(n, (i) => `<place name="p${i}" marking="1"/><transition name="t${i}" type="EXP"/>`)}
</nodes><edges>${each(
      n,
      (i, j) => `<arc tail="p${i}" head="t${i}" kind="INPUT"/><arc tail="t${i}" head="p${j}" kind="OUTPUT"/>`,
    )}</edges></gspn></project>`,
  "TINA .net": (n) => each(n, (i, j) => `pl p${i} (1)\ntr t${i} [2,5] p${i} -> p${j}`),
  "TINA .ndr": (n) =>
    `${each(n, (i) => `p ${x(i)} ${y(i)} p${i} 1 n\nt ${x(i) + 100} ${y(i)} t${i} 2 5 n`)}
${each(n, (i, j) => `e p${i} t${i} 1 n\ne t${i} p${j} 1 n`)}\nh ring`,
  LoLA: (n) =>
    `PLACE ${each(n, (i, j) => `p${i}${j ? "," : ";"}`)} MARKING p0: 1;
${each(n, (i, j) => `TRANSITION t${i} CONSUME p${i}: 1; PRODUCE p${j}: 1;`)}`,
  "job shop": (n) =>
    `${n / 20} 20\n${each(n / 20, (job) => each(20, (i) => `${(i + job) % 20} 7`).replaceAll("\n", " "))}`,
  "routing table": (n) => `job,step,machine,time\n${each(n, (i) => `J${Math.floor(i / 20)},${i % 20},M${i % 7},2.5`)}`,
  "net file": netFile,
  link: (n) => `#petripilot=1&net=${deflateSync(`{}\n${netFile(n)}`).toString("base64url")}`,
};

/** A zip archive. @param {Record<string, string>} parts */
function archive(parts) {
  /** @param {2 | 4} bytes @param {number[]} values */
  const numbers = (bytes, ...values) => Buffer.from((bytes === 2 ? Uint16Array : Uint32Array).from(values).buffer);
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [title, text] of Object.entries(parts)) {
    const [name, content, packed] = [Buffer.from(title), Buffer.from(text), deflateRawSync(text)];
    const sizes = numbers(4, crc32(content), packed.length, content.length);
    const facts = [numbers(2, 20, 0, 8, 0, 33), sizes, numbers(2, name.length, 0)];
    directory.push(Buffer.from("PK\x01\x02\x14\0"), ...facts, numbers(2, 0, 0, 0), numbers(4, 0, offset), name);
    entries.push(Buffer.concat([Buffer.from("PK\x03\x04"), ...facts, name, packed]));
    offset += entries.at(-1).length;
  }
  const listed = Buffer.concat(directory);
  const end = [numbers(2, 0, 0, entries.length, entries.length), numbers(4, listed.length, offset), numbers(2, 0)];
  return Buffer.concat([...entries, listed, Buffer.from("PK\x05\x06"), ...end]);
}

/** @param {string} csv */
function workbook(csv) {
  const kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (kind, to) =>
    `<Relationships><Relationship Id="r" Type="${kinds}/${kind}" Target="${to}"/></Relationships>`;
  const cell = (text) => (isNaN(text) ? `<c t="inlineStr"><is><t>${text}</t></is></c>` : `<c><v>${text}</v></c>`);
  const rows = csv.split("\n").map((line) => `<row>${line.split(",").map(cell).join("")}</row>`);
  return archive({
    "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": `<workbook xmlns:r="${kinds}"><sheets><sheet name="Plan" r:id="r"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": link("worksheet", "worksheets/plan.xml"),
    "xl/worksheets/plan.xml": `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`,
  });
}

/** Each step is a family of its own on its machine, which takes the most nodes. @param {number} n */
const withSetups = (n) =>
  `job,step,machine,time,setup\n${each(n, (i) => `J${Math.floor(i / 10)},${i % 10},M${i % 10},2.5,1`)}`;

/** @type {Record<string, (rows: number) => string | Buffer>} */
const TABLES = {
  CSV: FORMATS["routing table"],
  workbook: (n) => workbook(FORMATS["routing table"](n)),
  "CSV with set-ups": withSetups,
  "workbook with set-ups": (n) => workbook(withSetups(n)),
};

const folder = mkdtempSync(path.join(tmpdir(), "petripilot-formats-"));

function measure(text, transitions) {
  const file = path.join(folder, "input");
  writeFileSync(file, text);
  const runs = Array.from({ length: REPEATS }, () => petripilot(["check", file]));
  if (runs[0].answer.transitions !== transitions) throw new Error("The file was misread.");
  const median = (key) => quantile(runs.map(key), 0.5);
  return {
    size: statSync(file).size / 1e6,
    seconds: median((run) => run.seconds),
    memory: median((run) => run.megabytes),
  };
}

/** The time that it takes to open a table, or to refuse it for the limit on nodes. @param {string | Buffer} bytes */
function measureTable(bytes) {
  const file = path.join(folder, "input");
  writeFileSync(file, bytes);
  let outcome = "";
  const seconds = Array.from({ length: REPEATS }, () => {
    const started = performance.now();
    try {
      const { places, transitions } = petripilot(["check", file]).answer;
      outcome = `${(places + transitions).toLocaleString("en")} nodes`;
    } catch (error) {
      if (!String(error).includes("limit of 50,000")) throw error;
      outcome = "refused";
    }
    return (performance.now() - started) / 1000;
  });
  return `${quantile(seconds, 0.5).toFixed(3)} s, ${outcome}`;
}

try {
  const rows = Object.entries(FORMATS).map(([name, make]) => {
    const [small, large] = [2300, 23_000].map((n) => measure(make(n), n));
    const ratio = (large.seconds / small.seconds).toFixed(1);
    return [
      name,
      large.size.toFixed(2),
      large.seconds.toFixed(3),
      large.memory.toFixed(0),
      small.seconds.toFixed(3),
      ratio,
    ];
  });
  const header = ["Format", "File, MB", "Time, s", "Memory, MB", "A tenth of it, s", "Ratio of times"];
  table(`Reading a net of 46,000 nodes (median of ${REPEATS} runs of \`check\`)`, header, rows);
  const sizes = [500, 5000, 50_000];
  table(
    `Opening a routing table (median of ${REPEATS} runs of \`check\`)`,
    ["Table", ...sizes.map((size) => `${size.toLocaleString("en")} rows`)],
    Object.entries(TABLES).map(([name, make]) => [name, ...sizes.map((size) => measureTable(make(size)))]),
  );
} finally {
  rmSync(folder, { recursive: true });
}
