import { survivesMutation } from "./tioga-mutation";

suite("Tioga at length", () => {
  test("no damage makes the decoder throw", () => survivesMutation(50_000));
});
