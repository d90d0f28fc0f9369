import { fileURLToPath, pathToFileURL } from "node:url";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { decodedScheme, isEncoded } from "../client/index";

/** The other end of the protocol: what it can take, and how it counts lines and spells paths. */
export class Editor {
  abilities: Dap.InitializeRequestArguments = { adapterID: "tarragon" };
  /** Whether it shows a raw Tioga file in a view that has an address of its own. */
  hasDecodedViews = false;
  /** Whether it shows the first thread's top frame after a stop that has `preserveFocusHint`. */
  selectsFrames = false;

  constructor(readonly send: (event: string, body?: object) => void) {}

  say(category: "console" | "stdout" | "stderr" | "important", output: string, where: object = {}): void {
    this.send("output", { category, output, ...where });
  }

  lineOut(line: number): number {
    return this.abilities.linesStartAt1 === false ? line - 1 : line;
  }

  lineIn(line: number): number {
    return this.abilities.linesStartAt1 === false ? line + 1 : line;
  }

  columnOut(column: number): number {
    return this.abilities.columnsStartAt1 === false ? column - 1 : column;
  }

  /** Where it shows a file on the disk. Unlike `pathOut`, this may read the file. */
  viewOf(path: string): string {
    const isDecoded = this.hasDecodedViews && isEncoded(path);
    return isDecoded ? pathToFileURL(path).href.replace("file", decodedScheme) : this.pathOut(path);
  }

  pathOut(path: string): string {
    return this.abilities.pathFormat === "uri" ? pathToFileURL(path).href : path;
  }

  pathIn(path: string): string {
    if (path.startsWith(`${decodedScheme}:`)) return fileURLToPath(path.replace(decodedScheme, "file"));
    return path.startsWith("file:") ? fileURLToPath(path) : path;
  }
}
