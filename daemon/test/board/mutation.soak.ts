import { survivesDamagedContents, survivesDamagedText, survivesOddValues } from "./mutation";

suite("a damaged board is read or refused, at length", () => {
  test("with damage to its text", () => survivesDamagedText(8000));
  test("with odd values, and runs if it is read", () => survivesOddValues(3000));
  test("with damage to a memory's hex file", () => survivesDamagedContents(4000));
});
