import fc from "fast-check";
import * as v from "valibot";
import { readWorkload } from "../../alpine/read";
import { alpine } from "../../alpine/language";
import { workloadSchema } from "../../alpine/workload";
import { Diagnostics } from "../../source/diagnostics";
import { SourceFile } from "../../source/source-file";
import { survivesTyping } from "../support/editor";
import { holds } from "../support/property";
import { mutationsOf } from "../support/mutate";

export const sample = `-- every form
set log 64
set cache 2
disable undo
begin T
create T books/ledger 2
resize T books/ledger 3
write T books/ledger 2 "a \\"b\\"\\n\\x01 é"
read T books/ledger 0
leader T books/ledger "Ledger"
lock T books/ledger readIntendWrite
prepare T
crash 7
recover
commit T
begin U
delete U books/ledger
abort U
checkpoint
crash
recover
expect books/ledger 0 ""
expect books/ledger size 3
expect books/ledger leader "Ledger"
expect other absent
`;

/** Whatever the reader accepts must also be accepted from a stream. */
export function fuzzWorkloads(runs) {
  const property = fc.property(mutationsOf(sample), (text) => {
    survivesTyping(alpine, text, Math.max(text.length, 1));
    const workload = readWorkload(new SourceFile("main.alpine", text), new Diagnostics());
    if (workload) v.parse(workloadSchema, workload);
  });
  holds(property, runs);
}
