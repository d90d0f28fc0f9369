import { survivesDamagedContents, survivesDamagedText, survivesOddValues } from "./mutation";

suite("a damaged board is read or refused", () => {
  test("with damage to its text", () => survivesDamagedText(200));
  test("with odd values, and runs if it is read", () => survivesOddValues(300));
  test("with damage to a memory's hex file", () => survivesDamagedContents(100));
});
