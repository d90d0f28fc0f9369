/**
 * The Dragon assembler.
 *
 *     const { image } = assemble(loader.require("sieve.dragon"), loader, diagnostics);
 *
 * Text is parsed, expanded (includes, macros), laid out (addresses, shortest forms) and gathered into an image.
 * It never throws on bad text, and gives as much as it can; the image is fit to run only if no error was reported.
 */
import type { Diagnostics } from "../source/diagnostics";
import { isBuiltIn, type Loader } from "../source/loader";
import { placeOf, type SourceFile, type Span } from "../source/source-file";
import { hex, trapVector } from "./architecture";
import { addressSpaceBytes, jumpTo } from "./commands";
import { expand, type Program } from "./expander";
import type { Image, Segment, SourceRow } from "./image";
import { layOut, type Layout } from "./layout";
import { symbolsOf } from "./symbols";
import { warnOfSlips } from "./warnings";

/** The bytes of one command. The jump that the assembler itself puts at the Reset vector has no `origin`. */
export interface Piece {
  readonly address: number;
  readonly bytes: readonly number[];
  readonly isCode: boolean;
  readonly origin?: Span;
}

export interface Assembly {
  readonly image: Image;
  readonly program: Program;
  readonly layout: Layout;
  /** In the order of the source. */
  readonly pieces: readonly Piece[];
}

export function assemble(file: SourceFile, loader: Loader, diagnostics: Diagnostics): Assembly {
  const program = expand(file, loader, diagnostics);
  const layout = layOut(program, diagnostics);
  const written = layout.isTooLarge ? [] : piecesOf(layout);
  const pieces = [...written, ...resetJump(written, program, layout)];
  const ordered = withoutOverlaps(pieces, diagnostics);
  if (!layout.isTooLarge) warnOfSlips(layout, diagnostics);
  const files = [...program.files.keys()];
  const indexOf = (source: SourceFile): number => files.indexOf(source);
  const image: Image = {
    segments: segmentsOf(ordered),
    absentPages: pagesMarked("absent", layout),
    readOnlyPages: pagesMarked("readonly", layout),
    files: files.map(({ path }) => path),
    rows: rowsOf(ordered, indexOf),
    symbols: symbolsOf(program, layout, indexOf),
  };
  return { image, program, layout, pieces };
}

function piecesOf({ placements }: Layout): Piece[] {
  return placements.flatMap(({ item, address, contribution }) => {
    if (!contribution || !("bytes" in contribution) || contribution.bytes.length === 0) return [];
    const { kind, bytes, at } = contribution;
    return [{ address: at ?? address, bytes, isCode: kind === "code", origin: item.origin }];
  });
}

/** Unless the program has its own code there: a jump to `start`, or to the first instruction, or the first byte. */
function resetJump(pieces: readonly Piece[], program: Program, layout: Layout): Piece[] {
  const address = trapVector("Reset");
  if (pieces.some((piece) => piece.address <= address && address < endOf(piece))) return [];
  const start = program.scope.find("start");
  const firstInstruction = layout.placements.find(
    ({ item, contribution, size }) =>
      contribution?.kind === "code" && size > 0 && !isBuiltIn(item.origin.file),
  );
  const target =
    start?.kind === "label" ? layout.addresses.get(start) : (firstInstruction ?? pieces.at(0))?.address;
  return target === undefined ? [] : [{ address, bytes: jumpTo(target), isCode: true }];
}

function endOf({ address, bytes }: Piece): number {
  return address + bytes.length;
}

/** The pieces in order of address, less any that do not fit. */
function withoutOverlaps(pieces: readonly Piece[], diagnostics: Diagnostics): Piece[] {
  const kept: Piece[] = [];
  let reported: Piece | undefined;
  for (const piece of pieces.toSorted((first, second) => first.address - second.address)) {
    const previous = kept.at(-1);
    if (endOf(piece) > addressSpaceBytes && piece.origin) {
      diagnostics.error(piece.origin, "out-of-range", "this lies beyond the last byte address, 0xFFFFFFFF");
    } else if (previous && endOf(previous) > piece.address) {
      if (previous !== reported) reportOverlap(previous, piece, diagnostics);
      reported = previous;
    } else kept.push(piece);
  }
  return kept;
}

function reportOverlap(first: Piece, second: Piece, diagnostics: Diagnostics): void {
  const [culprit, other] =
    second.origin && !isBuiltIn(second.origin.file) ? [second, first] : [first, second];
  const place = other.origin && placeOf(other.origin);
  const user = place ? `${place.file}:${place.line}` : "the jump at the Reset vector";
  if (culprit.origin)
    diagnostics.error(culprit.origin, "overlap", `${hex(second.address)} is also filled by ${user}`);
}

function segmentsOf(ordered: readonly Piece[]): Segment[] {
  const runs: Piece[][] = [];
  ordered.forEach((piece, index) => {
    if (index === 0 || endOf(ordered[index - 1]) !== piece.address) runs.push([]);
    runs[runs.length - 1].push(piece);
  });
  return runs.map((run) => ({
    address: run[0].address,
    bytes: Uint8Array.from(run.flatMap((piece) => piece.bytes)),
  }));
}

function pagesMarked(kind: "absent" | "readonly", { placements }: Layout): number[] {
  return [
    ...new Set(
      placements.flatMap(({ contribution }) => (contribution?.kind === kind ? [contribution.page] : [])),
    ),
  ];
}

/** A use of a macro is one statement. The library has none, so that steps pass over it. */
function rowsOf(ordered: readonly Piece[], indexOf: (file: SourceFile) => number): SourceRow[] {
  return ordered.flatMap(({ address, bytes, isCode, origin }, index) => {
    if (!origin) return [];
    const isStatement = origin !== ordered[index - 1]?.origin && !isBuiltIn(origin.file);
    return [
      {
        address,
        size: bytes.length,
        file: indexOf(origin.file),
        line: placeOf(origin).line,
        isStatement,
        isCode,
      },
    ];
  });
}
