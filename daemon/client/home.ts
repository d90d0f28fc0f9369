import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import * as v from "valibot";
import { homeFolder } from "./home-folder";

const addressSchema = v.object({
  pid: v.pipe(v.number(), v.integer(), v.minValue(1)),
  port: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65535)),
  /** Proves a client to the daemon. */
  token: v.pipe(v.string(), v.regex(/^[\w-]+$/)),
  /** Proves the daemon to a client, since a dead daemon's port may have passed to any program. */
  identity: v.string(),
  release: v.string(),
  /** The daemon's own file, and when that was written, which tells two builds of one release apart. */
  program: v.string(),
  builtAtMs: v.number(),
});

export type Address = v.InferOutput<typeof addressSchema>;

/** The folder in which a daemon keeps its address, its log and its runs. */
export class Home {
  readonly folder: string;
  readonly addressFile: string;
  readonly logFile: string;
  readonly runsFolder: string;
  /** For the streams of watched designs. Nothing in it outlasts the daemon. */
  readonly trialsFolder: string;

  constructor(folder = homeFolder()) {
    this.folder = resolve(folder);
    this.addressFile = join(this.folder, "address.json");
    this.logFile = join(this.folder, "daemon.log");
    this.runsFolder = join(this.folder, "runs");
    this.trialsFolder = join(this.folder, "trials");
  }

  create(): void {
    mkdirSync(this.runsFolder, { recursive: true, mode: 0o700 });
  }

  /** What the last daemon wrote. That daemon may be dead. */
  readAddress(): Address | undefined {
    try {
      return v.parse(addressSchema, JSON.parse(readFileSync(this.addressFile, "utf8")));
    } catch {
      return undefined;
    }
  }
}

/** The path of a built program. Code that runs from its sources, as the tests do, is two folders from them. */
export function builtProgram(name: "daemon" | "worker"): string {
  const beside = join(__dirname, `${name}.js`);
  return existsSync(beside) ? beside : join(__dirname, "../../dist", `${name}.js`);
}

export function builtAtMs(program: string): number {
  return statSync(program, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
