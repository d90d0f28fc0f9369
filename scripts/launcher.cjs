// The build copies this to dist/NAME.js, where it starts dist/NAME.bundle.js from V8's code cache.
// Parsing the bundle afresh would take longer than many a run. A cache that is absent, or from another Node, is ignored.
/* eslint-disable @typescript-eslint/no-require-imports -- it must be CommonJS, as the bundles are */
const { existsSync, readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const stem = __filename.replace(/\.js$/, "");
const filename = `${stem}.bundle.js`;
const cachedData = existsSync(`${stem}.cache`) ? readFileSync(`${stem}.cache`) : undefined;
// The build takes the cache from this, once a run has compiled what runs need.
exports.script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
exports.script.runInThisContext()({}, require, { exports: {} }, __filename, __dirname);
