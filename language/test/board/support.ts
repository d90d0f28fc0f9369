import { readBoard } from "../../board/read";
import { Diagnostics } from "../../source/diagnostics";
import { memoryFiles } from "../../source/file-system";
import { Loader } from "../../source/loader";

export const files = {
  "/chip.thy":
    "circuit = { address{3:0}, data{7:0}, clock, write, ready: node; pull: ETran[clock, ready, Gnd]; };",
  "/main.dragon": "HALT",
  "/stray.dragon": "IOD 40, 1\nIOD 33, 0\nIOD 41, 0",
  "/empty.dragon": "-- Nothing yet.",
  "/table.hex": "1 2 3",
  "/table.bin": Uint8Array.of(1, 2, 3, 4),
};

export const sound = `{ // A comment.
  "parts": {
    "cpu": { "kind": "dragon", "program": "main.dragon" },
    "chip": {
      "kind": "circuit", "netlist": "chip.thy", "hold": { "address{3:0}": 0 },
      "clock": { "phases": { "clock": [0, 1] } },
      "registers": [{ "address": 40, "write": "write", "read": "data{7:0}" }]
    },
    "other": { "kind": "circuit", "netlist": "chip.thy", "hold": { "write": 0, "clock": 0 } },
    "low": { "kind": "ram", "on": "chip", "address": "address{3:0}", "data": "data{7:0}", "write": "!write", "last": 7 },
    "high": { "kind": "rom", "on": "chip", "address": "address{3:0}", "data": "data{7:0}", "first": "0x8", "contents": "table.hex" },
    "table": { "kind": "rom", "on": "cpu", "first": "0x8000", "contents": "table.bin" },
    "disk": { "kind": "alpine" },
  },
  "wires": [{ "from": "chip.address{3:0}", "to": "other.address{3:0}" }]
}`;

export function read(text, others = {}) {
  const [loader, diagnostics] = [
    new Loader(memoryFiles({ ...files, ...others, "/x.board.json": text })),
    new Diagnostics(),
  ];
  return {
    board: readBoard(loader.require("/x.board.json"), loader, diagnostics),
    diagnostics: diagnostics.all,
  };
}
