import assert from "node:assert/strict";
import fc from "fast-check";
import { formatPackage } from "../../df/format";
import { parsePackage } from "../../df/parse";
import { df } from "../../df/language";
import { SourceFile } from "../../source/source-file";
import { survivesTyping } from "../support/editor";
import { mutationsOf } from "../support/mutate";
import { holds } from "../support/property";
import { sample } from "./sample";

export const parse = (text) => parsePackage(new SourceFile("main.df", text));

/** What the items say, without where they say it. */
function meaningOf({ items }) {
  const said = items.filter(({ kind }) => kind !== "blank");
  return JSON.stringify(said, (key, value) => (key === "span" || key === "inside" ? undefined : value));
}

/** Formatting must keep the meaning, and a second time change nothing. */
export function checkFormatting(text) {
  const formatted = formatPackage(parse(text));
  if (formatted === undefined) return;
  assert.equal(meaningOf(parse(formatted)), meaningOf(parse(text)));
  assert.equal(formatPackage(parse(formatted)), formatted);
}

export function fuzzPackages(runs) {
  const property = fc.property(mutationsOf(sample), (text) => {
    survivesTyping(df, text, Math.max(text.length, 1));
    checkFormatting(text);
  });
  holds(property, runs);
}
