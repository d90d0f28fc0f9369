/** Editor support for boards. Completion and hovers for keys come from the JSON schema, by way of the editor. */
import { basename } from "node:path";
import { findNodeAtLocation, type Node } from "jsonc-parser";
import { remembering } from "../base/remember";
import { aspectsOf, unbuilt } from "../circuit/editor/build";
import type { NetlistNames } from "../circuit/netlist/names";
import { patternsFor } from "../circuit/editor/stimulus/lookalikes";
import { NetlistDefinitions } from "../circuit/editor/stimulus/netlist-names";
import type { Word } from "../source/scanner";
import { Diagnostics } from "../source/diagnostics";
import { Loader } from "../source/loader";
import type { SourceFile, Span } from "../source/source-file";
import type {
  Analysis,
  Build,
  Language,
  Link,
  Occurrence,
  OutlineSymbol,
  Project,
  Surroundings,
} from "../editor/language";
import { boardEnding } from "./board";
import { BoardDocument } from "./document";
import { readBoard } from "./read";

interface Reading {
  readonly diagnostics: Diagnostics;
  readonly pins: { readonly names: NetlistNames; readonly words: readonly Word[] }[];
}

export const board: Language = {
  id: "board",
  endings: [boardEnding],
  spell: (name) => (/^[A-Za-z]\w*$/.test(name) ? name : undefined),
  build: buildBoard,
  lookalikes: patternsFor,
  analyze: (file, project) => new BoardAnalysis(file, project),
};

function buildBoard(file: SourceFile, { files }: Surroundings): Build {
  const diagnostics = new Diagnostics();
  const built = readBoard(file, new Loader(files), diagnostics);
  const faults = diagnostics.all.filter(({ severity }) => severity === "error");
  if (!built) return unbuilt(faults, [file]);
  const aspects = built.circuits.flatMap(({ netlist }, index) =>
    aspectsOf(netlist, `circuit ${index + 1} of ${basename(file.path)}`),
  );
  return { faults, aspects: new Map(aspects) };
}

/** It works from the tree, and so also in a file that is not yet of the right form. */
class BoardAnalysis implements Analysis {
  private readonly document: BoardDocument;
  private knownReading: Reading | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly project: Project,
  ) {
    this.document = new BoardDocument(file, new Diagnostics(), new Loader(project.files));
  }

  diagnostics(): Diagnostics["all"] {
    return this.reading.diagnostics.all;
  }

  symbols(): OutlineSymbol[] {
    return this.childrenOf("parts").flatMap(({ offset, length, children: [key, part] = [] }) => {
      const detail = part && stringsIn([part], "kind")[0]?.value;
      return key?.value
        ? {
            name: key.value,
            kind: "object",
            detail,
            span: this.file.span(offset, offset + length),
            nameSpan: this.inside(key),
          }
        : [];
    });
  }

  occurrences(): Occurrence[] {
    const definitions = this.symbols().map(({ name, kind, detail, nameSpan }) => ({
      name,
      kind,
      detail,
      span: nameSpan,
    }));
    const uses = [
      ...stringsIn(this.parts, "on"),
      ...stringsIn(this.childrenOf("wires"), "from", "to"),
    ].flatMap((node) => {
      const definition = definitions.find(({ name }) => name === node.value.split(".")[0]);
      return definition
        ? { span: this.file.span(node.offset + 1, node.offset + 1 + definition.name.length), definition }
        : [];
    });
    return [
      ...definitions.map((definition) => ({ span: definition.span, definition })),
      ...uses,
      ...this.pins,
    ];
  }

  links(): Link[] {
    const names = stringsIn(this.parts, "program", "netlist", "contents");
    return names.map((node) => ({ span: this.inside(node), path: this.document.resolve(node.value) }));
  }

  private get reading(): Reading {
    if (this.knownReading) return this.knownReading;
    const reading: Reading = { diagnostics: new Diagnostics(), pins: [] };
    readBoard(this.file, new Loader(this.project.files), reading.diagnostics, (names, words) =>
      reading.pins.push({ names, words }),
    );
    return (this.knownReading = reading);
  }

  private get pins(): Occurrence[] {
    const definitionsIn = remembering((names: NetlistNames) => new NetlistDefinitions(names, this.project));
    return this.reading.pins.flatMap(({ names, words }) =>
      words.flatMap((word) => definitionsIn(names).occurrencesOf(word)),
    );
  }

  private get parts(): Node[] {
    return this.childrenOf("parts").flatMap(({ children }) => children?.[1] ?? []);
  }

  private childrenOf(key: "parts" | "wires"): Node[] {
    const { root } = this.document;
    const node = root && findNodeAtLocation(root, [key]);
    return node?.type === (key === "parts" ? "object" : "array") ? (node.children ?? []) : [];
  }

  /** A string without its quotes. */
  private inside({ offset, length }: Node): Span {
    return this.file.span(offset + 1, offset + Math.max(1, length - 1));
  }
}

function stringsIn(objects: readonly Node[], ...keys: string[]): Node[] {
  const values = objects.flatMap((object) => keys.flatMap((key) => findNodeAtLocation(object, [key]) ?? []));
  return values.filter(({ type }) => type === "string");
}
