// Text in, text out: what the tests of every netlist format share.
import assert from "node:assert/strict";
import { basename } from "node:path";
import { realFiles } from "../../source/real-files";
import { elementAt, flatName, nodeName } from "../../circuit/netlist/names";
import { tidy } from "../../circuit/netlist/numbers";
import { readNetlist } from "../../circuit/read";
import { parseNetlist } from "../../circuit/netlist/validate";
import { netlistWriters } from "../../circuit/write/formats";
import { Diagnostics } from "../../source/diagnostics";
import { memoryFiles } from "../../source/file-system";
import { Loader } from "../../source/loader";
import { placeOf, textOf } from "../../source/source-file";

/** Reads the first of some files that are given by name. */
export function read(files, options = {}) {
  const context = { loader: new Loader(memoryFiles(files)), diagnostics: new Diagnostics(), ...options };
  return { ...context, netlist: readNetlist(Object.keys(files)[0], context) };
}

export function readFile(path, options = {}) {
  const context = { loader: new Loader(realFiles), diagnostics: new Diagnostics(), ...options };
  return { ...context, netlist: readNetlist(path, context) };
}

/** Each as `severity code at 'text': message`. */
export function messagesOf({ diagnostics }) {
  return diagnostics.all.map(({ severity, code, span, message }) => {
    return `${severity} ${code} at '${textOf(span)}': ${message}`;
  });
}

/** Each as `file:line code`. */
export function codesOf({ diagnostics }) {
  return diagnostics.all.map(({ span, code }) => `${basename(span.file.path)}:${placeOf(span).line} ${code}`);
}

/** The netlist of files that must read without a word. Whatever a reader makes must pass the validator. */
export function netlistOf(files, options = {}) {
  const result = read(files, options);
  assert.deepEqual(messagesOf(result), []);
  return parseNetlist(result.netlist);
}

export function nodesOf(netlist) {
  return Array.from(netlist.nodes.name, (_, node) => nodeName(netlist, node));
}

/** One line for each transistor, resistor and capacitor. */
export function devicesOf(netlist) {
  const { transistors, resistors, capacitors } = netlist;
  const lines = (table, kind, nodes, values) =>
    Array.from(table.name, (_, row) => {
      const name = flatName(netlist, elementAt(netlist, table, row));
      const fields = [
        ...nodes.map((c) => nodeName(netlist, table[c][row])),
        ...values.map((c) => tidy(table[c][row])),
      ];
      return `${name && `${name}: `}${kind(row)} ${fields.join(" ")}`;
    });
  return [
    ...lines(
      transistors,
      (row) => "npd"[transistors.type[row]],
      ["gate", "source", "drain"],
      ["length", "width"],
    ),
    ...lines(resistors, () => "r", ["positive", "negative"], ["ohms"]),
    ...lines(capacitors, () => "C", ["positive", "negative"], ["femtofarads"]),
  ];
}

export function suppliesOf(netlist) {
  return netlist.fixed.map(
    ({ node, volts, level }) => `${nodeName(netlist, node)}=${volts}V ${"LHX"[level]}`,
  );
}

export function written(netlist, format) {
  const notes = [];
  const lines = [...netlistWriters[format](netlist, (note) => notes.push(note))];
  return { text: `${lines.join("\n")}\n`, notes };
}
