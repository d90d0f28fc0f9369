// The build copies this to dist/NAME.js, where it starts dist/NAME.bundle.js from V8's code cache.
// Parsing the bundle afresh would take longer than many a run.
/* eslint-disable @typescript-eslint/no-require-imports -- it must be CommonJS, as the bundles are */
const { existsSync, readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const stem = __filename.replace(/\.js$/, "");
const filename = `${stem}.bundle.js`;
// V8 refuses the cache of another version, but takes that of another platform and then crashes.
exports.cacheFile = `${stem}.${process.platform}-${process.arch}-${process.version}.cache`;
const cachedData = existsSync(exports.cacheFile) ? readFileSync(exports.cacheFile) : undefined;
// The build takes the cache from this, once a run has compiled what runs need.
exports.script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
exports.script.runInThisContext()({}, require, { exports: {} }, __filename, __dirname);
