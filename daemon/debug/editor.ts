import { fileURLToPath, pathToFileURL } from "node:url";
import type { DebugProtocol } from "@vscode/debugprotocol";

/** The other end of the protocol: what it can take, and how it counts lines and spells paths. */
export class Editor {
  abilities: DebugProtocol.InitializeRequestArguments = { adapterID: "tarragon" };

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

  pathOut(path: string): string {
    return this.abilities.pathFormat === "uri" ? pathToFileURL(path).href : path;
  }

  pathIn(path: string): string {
    return path.startsWith("file:") ? fileURLToPath(path) : path;
  }
}
