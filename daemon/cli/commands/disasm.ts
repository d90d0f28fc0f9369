import type { Command } from "commander";
import { realFiles } from "../../../language/source/real-files";
import { defaultOrigin, hex } from "../../../language/dragon/architecture";
import type { Image } from "../../../language/dragon/image";
import { Loader } from "../../../language/source/loader";
import { UserError } from "../../../language/base/user-error";
import type { Blueprint } from "../../machines/blueprint";
import { isStreamPath } from "../../stream/format/stream-path";
import { examples, printData, tellProblems, wholeNumber } from "../kit";

interface Options {
  readonly all?: boolean;
  readonly origin?: number;
}

const rawLimitBytes = 4 * 2 ** 20;

export function addDisasmCommand(program: Command): void {
  program
    .command("disasm")
    .description("print Dragon code as assembly that assembles to the same bytes")
    .argument("<file>", "a program for the Dragon, a stream of one, or a .bin file of raw bytes")
    .option("--all", "read data as instructions too")
    .option(
      "--origin <address>",
      `take any file as raw bytes that begin here (${hex(defaultOrigin)} for .bin)`,
      wholeNumber,
    )
    .addHelpText(
      "after",
      examples(
        ["tarragon disasm sieve.dragon", "See what macros, short forms and the library come to"],
        ["tarragon disasm boot.rom --origin 0x101020", "Read raw bytes"],
      ),
    )
    .action(disasm);
}

async function disasm(path: string, options: Options): Promise<void> {
  const { imageText } = await import("../../../language/dragon/image-text");
  const isRaw = options.origin !== undefined || /\.bin$/i.test(path);
  const image = isRaw ? rawImage(path, options.origin ?? defaultOrigin) : await builtImage(path);
  if (image) await printData(imageText(image, options));
}

function rawImage(path: string, address: number): Image {
  const bytes = new Loader(realFiles).findBytes(path);
  if (!bytes) throw new UserError(`cannot read ${path}: no such file`);
  if (bytes.length > rawLimitBytes)
    throw new UserError(`${path} is larger than the limit of 4 MB for raw bytes`);
  if (address + bytes.length > 2 ** 32)
    throw new UserError(`from that origin, ${path} would pass the last byte address, 0xFFFFFFFF`);
  const segments = bytes.length > 0 ? [{ address, bytes }] : [];
  return { segments, absentPages: [], readOnlyPages: [], files: [], rows: [], symbols: [] };
}

async function builtImage(path: string): Promise<Image | undefined> {
  const { dragonKind } = await import("../../machines/dragon/kind");
  const blueprint = await blueprintIn(path);
  if (blueprint && blueprint.kind.name !== dragonKind.name) {
    throw new UserError(`${path} holds no Dragon code: it is for the ${blueprint.kind.name} machine`);
  }
  return blueprint && dragonKind.parseDesign(blueprint.design).image;
}

async function blueprintIn(path: string): Promise<Blueprint | undefined> {
  const { Recording } = await import("../../disk/recording");
  const { buildWith } = await import("../../disk/build");
  if (isStreamPath(path)) return Recording.open(path).timeline.blueprint;
  const { blueprint, problems } = buildWith(new Loader(realFiles), path, {});
  tellProblems(problems);
  return blueprint;
}
