import assert from "node:assert/strict";
import { basename, resolve } from "node:path";
import { hexBytes } from "../../dragon/architecture";
import { assemble } from "../../dragon/assembler";
import { Diagnostics, problemOf } from "../../source/diagnostics";
import { memoryFiles } from "../../source/file-system";
import { Loader } from "../../source/loader";

/** `sources` is the text of main.dragon, in which `; ` stands for a line end, or texts by file name. */
export function assembled(sources) {
  const texts = typeof sources === "string" ? { "main.dragon": sources.replaceAll("; ", "\n") } : sources;
  const loader = new Loader(
    memoryFiles(
      Object.fromEntries(Object.entries(texts).map(([name, text]) => [resolve("/project", name), text])),
    ),
  );
  const diagnostics = new Diagnostics();
  const assembly = assemble(loader.require(resolve("/project/main.dragon")), loader, diagnostics);
  const problems = diagnostics.all
    .map(problemOf)
    .map(({ file, line, column, message }) => `${basename(file, ".dragon")}:${line}:${column} ${message}`);
  return { ...assembly, problems };
}

export function imageOf(sources) {
  const { image, problems } = assembled(sources);
  assert.deepEqual(problems, []);
  return image;
}

/** The bytes at an address, in hex, up to the first gap. */
export function bytesOf(sources, address = 0x102000) {
  return hexBytes(imageOf(sources).segments.find((segment) => segment.address === address).bytes);
}
