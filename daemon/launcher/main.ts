/**
 * The build copies this to dist/NAME.js, where it starts dist/NAME.bundle.js from V8's code cache. Parsing the bundle
 * afresh would take longer than many a run.
 */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Script } from "node:vm";
import { homeFolder } from "../client/home-folder";
import { cacheNameOf, isOwn, makeCacheFolder, readCache, writeCache } from "./code-cache";

/** V8 compiles a function when it is first called, so a cache is taken only once the program has done some work. */
const warmAfterMs = 2000;

const program = basename(__filename, ".js");
const filename = join(__dirname, `${program}.bundle.js`);
const bundle = readFileSync(filename);
const cacheName = cacheNameOf(program, bundle);
const cacheFolder = join(homeFolder(), "code-cache");
const fromHome = isOwn(cacheFolder) ? readCache(join(cacheFolder, cacheName)) : undefined;
// The build leaves one for the Node that ran it. The editor, above all, has another.
const cachedData = fromHome ?? readCache(join(__dirname, cacheName));
const script = new Script(bundle.toString("latin1"), { filename, cachedData });

// The daemon and its workers must not bring back a home that has been removed.
if ((!cachedData || script.cachedDataRejected) && makeCacheFolder(cacheFolder, program === "cli"))
  saveWhenWarm();

script.runInThisContext()({}, require, { exports: {} }, __filename, __dirname);

/** The daemon runs for long, and a worker or a language server is ended without notice. */
function saveWhenWarm(): void {
  const save = (): void => {
    clearTimeout(timer);
    process.off("exit", save);
    writeCache(join(cacheFolder, cacheName), script.createCachedData());
  };
  const timer = setTimeout(save, warmAfterMs).unref();
  process.on("exit", save);
}
