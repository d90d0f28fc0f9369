import { build } from "../../disk/build";
import { machineContract } from "../support/contract";
import { blueprintOf, examplePath } from "./support";

const busy = `
  set log 64; set cache 1
  begin A; create A f 3; write A f 0 "a"; commit A
  begin B; begin C; write B f 0 "b"; write C f 1 "c"; write B f 1 "b"; write C f 0 "c"; commit C; commit B
  begin D; resize D f 5; write D f 4 "d"; prepare D; begin E; create E g 1; crash 5; recover
  begin F; read F f 4; commit F; commit D; checkpoint; expect f 4 "wrong"
  begin G; resize G f 1; leader G f "short"; commit G; crash 2; recover; expect f size 1`;

machineContract("a bank transfer", () => build(examplePath("bank-transfer/bank.alpine")), [
  "accounts[0]",
  "pay",
]);
machineContract("a workload that waits and crashes", () => blueprintOf(busy), [
  "f[1]",
  "f.size",
  "f.leader",
  "D",
  "log.durable",
]);
