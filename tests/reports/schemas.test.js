// What cyclens writes, against the schemas that other tools hold it to.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";

import Ajv from "ajv";
import AjvForDraft4 from "ajv-draft-04";
import addFormats from "ajv-formats";

import { cyclens, example, folderWith } from "../support.js";

const validator = (Draft, schema) => addFormats(new Draft({ strict: false, unicodeRegExp: false, logger: false })).compile(schema);

test("SARIF validates against the schema of 2.1.0", () => {
  const validate = validator(AjvForDraft4, createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
  const folder = folderWith({ "a b/[größe].java": example("Orders.java"), "Broken.java": "class A { void f() { }" });
  for (const path of [".", folder]) {
    const log = JSON.parse(cyclens(folder, "check", "--format", "sarif", path));
    assert.ok(validate(log), JSON.stringify(validate.errors));
    assert.deepEqual([log.runs[0].results.length, log.runs[0].invocations[0].executionSuccessful], [2, false]);
    log.runs[0].results[0].level = "loud";
    assert.ok(!validate(log));
  }
});

test("the schema of cyclens.toml takes good settings and no others", () => {
  const validate = validator(Ajv, JSON.parse(cyclens(".", "schema")));
  assert.ok(validate({ weights: "nesting", exclude: ["a"], "exact-budget": 0, penalties: { loop: 1 }, lens: { "min-nu": 2 } }));
  for (const bad of [{ weights: "heavy" }, { thresholds: { drfit: 1 } }, { penalties: { jump: -1 } }]) assert.ok(!validate(bad));
});
