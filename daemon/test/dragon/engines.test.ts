import { machineContract } from "../support/contract";
import { enginesAgree } from "./agreement";
import { blueprintOf, exampleText } from "./support";

suite("the Dragon's engines", () => {
  test("agree on random programs, at random moments", () => {
    enginesAgree(15);
  });
});

machineContract(
  "a Dragon that spills frames",
  () => blueprintOf(exampleText("deep-recursion", { depth: 14 })),
  ["S", "Stack[12]", "Aux[1]", "Mem[0xC0000001]"],
);

machineContract(
  "a Dragon with a kernel and a cycle count",
  () => blueprintOf(exampleText("kernel", { dots: 2, patience: 20, slice: 50 }), { timing: true }),
  ["Status", "Stack[1]"],
);
