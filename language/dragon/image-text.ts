/** A whole image as assembly text, which assembles to the same image again. */
import { hex, hexBytes, pageWords } from "./architecture";
import { byteDirective, disassemble } from "./disassembler";
import type { Image, Segment } from "./image";
import { lengthOf } from "./instructions";
import { SourceMap } from "./source-map";
import { isName } from "./tokens";

const bytesInLine = 8;
const indent = " ".repeat(8);

interface Stretch extends Segment {
  readonly isCode: boolean;
}

/** What the source wrote as data stays data, unless `all` is asked for or the source was nothing but data. */
export function imageText(image: Image, options: { all?: boolean } = {}): string {
  const sourceMap = new SourceMap(image);
  const readsAll = options.all === true || !image.rows.some((row) => row.isCode);
  const segments = image.segments.map((segment) => stretchesOf(segment, sourceMap, readsAll));
  const starts = new Set(segments.flatMap((stretches) => stretches.map(({ address }) => address)));
  const labelAt = (address: number): string | undefined => {
    const name = starts.has(address) ? sourceMap.labelAt(address) : undefined;
    return name !== undefined && isName(name) && sourceMap.symbol(name)?.value === address ? name : undefined;
  };
  const linesOf = ({ address, bytes, isCode }: Stretch): string[] => {
    const label = labelAt(address);
    const text = isCode
      ? disassemble((at) => bytes[(at - address) >>> 0], address, labelAt).text
      : byteDirective(bytes);
    const note = `-- ${hex(address)}${isCode ? `  ${hexBytes(bytes)}` : ""}`;
    return [...(label === undefined ? [] : [`${label}:`]), `${indent}${text.padEnd(39)} ${note}`];
  };
  const marks = (directive: string, pages: readonly number[]): string[] =>
    pages.map((page) => `${indent}${directive} ${hex(page * pageWords)}`);
  const paragraphs = [
    [...marks(".absent", image.absentPages), ...marks(".readonly", image.readOnlyPages)],
    ...segments.map((stretches) => [
      `${indent}.org ${hex(stretches[0].address)}`,
      ...stretches.flatMap(linesOf),
    ]),
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

function stretchesOf({ address: first, bytes }: Segment, sourceMap: SourceMap, readsAll: boolean): Stretch[] {
  const stretches: Stretch[] = [];
  for (let at = 0, length; at < bytes.length; at += length) {
    const address = first + at;
    const row = readsAll ? undefined : sourceMap.rowAt(address);
    const room = Math.min(bytes.length - at, row ? row.address + row.size - address : Infinity);
    const isCode = (row?.isCode ?? true) && lengthOf(bytes[at]) <= room;
    length = isCode ? lengthOf(bytes[at]) : Math.min(room, bytesInLine);
    stretches.push({ address, bytes: bytes.subarray(at, at + length), isCode });
  }
  return stretches;
}
