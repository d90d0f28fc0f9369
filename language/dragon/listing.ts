/** The assembler's listing: each line of the source, beside its address and bytes. */
import { isBuiltIn } from "../source/loader";
import { placeOf, textOf, type SourceFile } from "../source/source-file";
import { hex, hexBytes } from "./architecture";
import type { Assembly, Piece } from "./assembler";
import { disassemble } from "./disassembler";
import { lengthOf } from "./instructions";
import { SourceMap } from "./source-map";

const bytesInRow = 8;
/** More rows of one line's data would only push the code out of sight. */
const dataRowLimit = 4;

export function listingOf(assembly: Assembly, options: { library?: boolean } = {}): string {
  const sourceMap = new SourceMap(assembly.image);
  const isListed = (file: { path: string }): boolean => options.library === true || !isBuiltIn(file);
  const files = [...assembly.program.files.keys()].filter(isListed);
  const added = assembly.pieces.filter(({ origin }) => !origin);
  const symbols = assembly.image.symbols
    .filter((symbol) => isListed({ path: sourceMap.placeOf(symbol).file }))
    .map(({ name, kind, value }) => `${hex(value, 8).slice(2)}  ${kind.padEnd(10)} ${name}`);
  const sections = [
    ...files.map((file) => [file.path, ...fileRows(file, assembly.pieces, sourceMap)]),
    ["Added by the assembler", ...added.map((piece) => row(piece, "", textIn(piece, sourceMap)))],
    ["Symbols", ...symbols],
  ];
  return sections.flatMap((lines) => (lines.length > 1 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

function fileRows(file: SourceFile, pieces: readonly Piece[], sourceMap: SourceMap): string[] {
  const byLine = Array.from(
    { length: file.text.endsWith("\n") ? file.lineCount - 1 : file.lineCount },
    (): Piece[] => [],
  );
  for (const piece of pieces)
    if (piece.origin?.file === file) byLine[placeOf(piece.origin).line - 1].push(piece);
  return byLine.flatMap((own, index) => {
    const number = String(index + 1);
    const text = textOf(file.lineSpan(index + 1));
    const parts = own.flatMap(rowsOf);
    const isOneThing = own.length === 1 && (parts.length === 1 || !own[0].isCode);
    if (isOneThing) return parts.map((part, at) => (at === 0 ? row(part, number, text) : row(part, "", "")));
    return [
      row(undefined, number, text),
      ...parts.map((part) => row(part, "", `            ${textIn(part, sourceMap)}`)),
    ];
  });
}

/** Code by instructions, and data by rows. */
export function rowsOf(piece: Piece): Piece[] {
  const { address, bytes, isCode } = piece;
  const parts: Piece[] = [];
  for (let at = 0, length; at < bytes.length && (isCode || parts.length < dataRowLimit); at += length) {
    length = isCode ? lengthOf(bytes[at]) : bytesInRow;
    parts.push({ ...piece, address: address + at, bytes: bytes.slice(at, at + length) });
  }
  return parts;
}

/** What the bytes of an instruction say. Data says nothing. */
export function textIn({ address, bytes, isCode }: Piece, sourceMap: SourceMap): string {
  if (!isCode) return "";
  return disassemble(
    (at) => bytes[(at - address) >>> 0],
    address,
    (target) => sourceMap.labelAt(target),
  ).text;
}

function row(part: Piece | undefined, lineNumber: string, text: string): string {
  const code = part ? `${hex(part.address, 8).slice(2)}  ${hexBytes(part.bytes)}` : "";
  return `${code.padEnd(10 + 3 * bytesInRow)}${lineNumber.padStart(5)}  ${text}`.trimEnd();
}
