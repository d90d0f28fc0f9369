import assert from "node:assert/strict";
import { holds } from "../support/property";
import { survivesMutation } from "./mutation";
import { samples } from "./samples";
import { netlistOf, written } from "./support";

const savedAs = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "Latin-1, with the Xerox arrows": (text) =>
    Buffer.from(text.replaceAll("←", "\xac").replaceAll("↑", "\xad"), "latin1"),
  "ASCII arrows": (text) => text.replaceAll("←", "_").replaceAll("↑", "^"),
  CR: (text) => text.replaceAll("\n", "\r"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  tabs: (text) => text.replaceAll(" ", "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "no last line end": (text) => text.trimEnd(),
};

for (const [name, text] of Object.entries(samples)) {
  suite(`${name}, as people have it`, () => {
    const jsonOf = (files) => written(netlistOf(files), "json").text.replace(/"file":"[^"]*"|"title".*/g, "");

    test("however it is saved, it is the same circuit at the same places", () => {
      const clean = jsonOf({ [name]: text });
      for (const [way, save] of Object.entries(savedAs))
        assert.equal(jsonOf({ [name]: save(text) }), clean, way);
      assert.equal(jsonOf({ [`mes données/${name.toUpperCase()}`]: text }), clean);
    });

    test("however it is damaged, nothing throws", () => holds(survivesMutation(name), 150));
  });
}
