import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

export function readmeOf(example: string): string {
  return readFileSync(join(example, "README.md"), "utf8");
}

/** The first of an example's own files that its README gives to a command. */
export function mainFileOf(example: string): string | undefined {
  const commands = readmeOf(example).match(/^tarragon .*/gm) ?? [];
  return commands
    .flatMap((command) => command.match(/\S+\.\w+/g) ?? [])
    .map((name) => join(example, name))
    .find((path) => existsSync(path));
}
