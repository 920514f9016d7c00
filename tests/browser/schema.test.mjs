import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { dist, root } from "./harness.mjs";

const read = (file) => JSON.parse(readFileSync(path.resolve(root, file), "utf8"));
const schema = read("static/net.schema.json");
const validate = new Ajv({ allErrors: true }).compile(schema);
const netsIn = (folder) =>
  readdirSync(path.join(root, folder))
    .filter((name) => !name.endsWith(".expected.json"))
    .map((name) => path.join(folder, name));

test("the schema accepts the examples, the worked cases and a file with every field", () => {
  for (const file of [...netsIn("static/examples"), ...netsIn("tests/cases"), "tests/fixtures/net-version-1.json"]) {
    validate(read(file));
    assert.equal(validate.errors, null, file);
  }
});

test("the schema refuses a wrong file, at the place of the fault", () => {
  const step = (step) => ({ lesson: { steps: [step] } });
  const faults = [
    ["/version", { version: 2 }],
    ["/format", { format: "pnml" }],
    ["", { plaices: [] }],
    ["/places/0", { places: [{ tokens: 1 }] }],
    ["/places/0", { places: [{ id: "p", x: 1 }] }],
    ["/places/0/tokens", { places: [{ id: "p", tokens: -1 }] }],
    ["/places/0/tokens", { places: [{ id: "p", tokens: 1.5 }] }],
    ["/places/0/capacity", { places: [{ id: "p", capacity: 0 }] }],
    ["/places/0/copies/0", { places: [{ id: "p", copies: [[1]] }] }],
    ["/transitions/0", { transitions: [{ id: "t", controlable: false }] }],
    ["/transitions/0/delay", { transitions: [{ id: "t", delay: 1e10 }] }],
    ["/arcs/0/kind", { arcs: [{ from: "p", to: "t", kind: "reset" }] }],
    ["/arcs/0/weight", { arcs: [{ from: "p", to: "t", weight: 0 }] }],
    ["/target/p", { target: { p: "2" } }],
    ["/variants/0/net/version", { variants: [{ net: { format: "petripilot", version: 0 } }] }],
    ["/lesson/steps", { lesson: { steps: [] } }],
    ["/lesson/steps/0", step({ title: "Only a title" })],
    ["/lesson/steps/0", step({ question: "Which?", choices: ["a"] })],
    ["/lesson/steps/0/predict", step({ question: "When?", predict: "weather" })],
    ["/lesson/steps/0/run/max_risk", step({ text: "Run.", run: { max_risk: 20 } })],
  ];
  for (const [where, members] of faults) {
    validate({ format: "petripilot", version: 1, ...members });
    assert.deepEqual([...new Set(validate.errors?.map((error) => error.instancePath))], [where]);
  }
});

test("the schema is published with the page", () => {
  assert.deepEqual(read(path.join(dist, "net.schema.json")), schema);
});
