import * as v from "valibot";
import { UserError } from "../../../language/base/user-error";
import type { Input } from "../events";
import type { Part } from "./parts";
import type { RunningBoard } from "./running-board";

const inputSchema = v.variant("kind", [
  v.object({ kind: v.literal("type"), text: v.string() }),
  v.object({ kind: v.literal("endOfInput") }),
  v.object({ kind: v.literal("powerFailure"), seed: v.optional(v.pipe(v.number(), v.safeInteger()), 0) }),
  v.object({
    kind: v.literal("part"),
    part: v.string(),
    input: v.custom<Input>((inner) => v.is(v.object({ kind: v.string() }), inner)),
  }),
]);

export function inputFor({ name }: Part, input: Input): Input {
  return { kind: "part", part: name, input };
}

export function applyInput(board: RunningBoard, input: Input): void {
  const parsed = v.safeParse(inputSchema, input);
  if (!parsed.success)
    throw new UserError(
      "a board takes the inputs { kind: 'type', text }, { kind: 'endOfInput' }, { kind: 'powerFailure', seed } and { kind: 'part', part, input }",
    );
  const { output } = parsed;
  const { parts, processors } = board.assembly;
  if (output.kind === "powerFailure") return board.losePower(output.seed);
  // Standard input is typed at any board, and one with no processor ignores it.
  if (output.kind === "type" || output.kind === "endOfInput") return processors[0]?.machine.apply(input);
  const part = parts.find(({ name }) => name === output.part);
  if (!part || part.kind === "device") throw new UserError(`there is no circuit or Dragon '${output.part}'`);
  part.machine.apply(output.input);
}
