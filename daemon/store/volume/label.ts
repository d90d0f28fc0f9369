// The file that says that a folder is a volume, and in which version of the format.
import { readdirSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import * as v from "valibot";
import { realFiles } from "../../../language/source/real-files";
import { decode } from "../../../language/source/decode";
import { AlpineError, logPagesRange } from "../engine";
import { replaceFile, syncFolder } from "../durable";
import { lockFolderName } from "./folder-lock";

const format = "tarragon-alpine-volume";
const version = 1;

const labelName = "volume.json";
/** The label has this name until the log is formatted, so that a half-made volume is told from one that lost its label. */
const draftName = "volume.draft";

/** What systems leave, unasked, in a folder that its owner takes to be empty. */
const systemFiles = [".DS_Store", "desktop.ini", "Thumbs.db", "lost+found"];

const headSchema = v.object({ format: v.literal(format), version: v.number() });
const labelSchema = v.object({
  version: v.literal(version),
  logPages: v.pipe(v.number(), v.integer(), v.minValue(logPagesRange.least), v.maxValue(logPagesRange.most)),
});

export type Label = v.InferOutput<typeof labelSchema>;

/** Undefined if a volume may be made there. Changes nothing. */
export function readLabel(folder: string): Label | undefined {
  const status = statSync(folder, { throwIfNoEntry: false });
  if (!status) return undefined;
  if (!status.isDirectory()) throw new AlpineError("not-a-volume", "it is not a folder");
  const names = readdirSync(folder);
  if (names.includes(labelName)) return parseLabel(realFiles.read(join(folder, labelName)) ?? "");
  if (names.includes(draftName) || names.every(leavesFolderEmpty)) return undefined;
  throw new AlpineError("not-a-volume", `it is not empty, and has no ${labelName}`);
}

function leavesFolderEmpty(name: string): boolean {
  return name === lockFolderName || name.startsWith(draftName) || systemFiles.includes(name);
}

function parseLabel(contents: Uint8Array | string): Label {
  const text = typeof contents === "string" ? contents : decode(contents);
  const json = v.safeParse(v.pipe(v.string(), v.parseJson()), text).output;
  if (!v.is(headSchema, json))
    throw new AlpineError("not-a-volume", `its ${labelName} is not that of an Alpine volume`);
  if (json.version > version) {
    const message = `it is in version ${json.version} of the format, and this release reads up to version ${version}; upgrade Tarragon`;
    throw new AlpineError("newer-format", message);
  }
  if (!v.is(labelSchema, json)) throw new AlpineError("damaged", `its ${labelName} is damaged`);
  return json;
}

/** Labels a new volume, if `fill` succeeds. */
export function writeLabel(folder: string, logPages: number, fill: () => void): void {
  replaceFile(join(folder, draftName), `${JSON.stringify({ format, version, logPages }, undefined, 2)}\n`);
  fill();
  renameSync(join(folder, draftName), join(folder, labelName));
  syncFolder(folder);
  syncFolder(dirname(folder));
}
