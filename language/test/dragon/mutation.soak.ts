import { survivesMutation } from "./mutation";

suite("damaged Dragon assembly, at length", () => {
  test("never makes the assembler or the editor throw", () => survivesMutation(4000)).timeout(0);
});
