/**
 * Gives every label an address. Sizes depend on addresses (a far jump is longer) and addresses on sizes, so the
 * two are worked out in turn, from the smallest sizes up, until neither changes.
 */
import { basename } from "node:path";
import { Diagnostics } from "../source/diagnostics";
import { isBuiltIn } from "../source/loader";
import { placeOf, textOf, touches } from "../source/source-file";
import { defaultOrigin } from "./architecture";
import { contributionOf, dataLimitBytes, tooMuchData, type Contribution } from "./commands";
import { Evaluator } from "./evaluator";
import type { CommandItem, Program } from "./expander";
import { partsOf } from "./expressions";
import { SourceError, reporting } from "../source/source-error";
import { instructionsByName } from "./instructions";
import { shortForms } from "./mnemonics";
import { Operands } from "./operands";
import { inOrderOfNeed, type Equate, type Label } from "./scope";
import { longestOf } from "./short-forms";

export interface Placement {
  readonly item: CommandItem;
  address: number;
  size: number;
  /** Undefined if the command has a error. */
  contribution?: Contribution;
}

export interface Layout {
  readonly placements: readonly Placement[];
  readonly addresses: ReadonlyMap<Label, number>;
  readonly evaluator: Evaluator;
  /** In its data or in its count of mistakes. If so, it was given up half done. */
  readonly isTooLarge: boolean;
}

const passLimit = 40;
/** Only a chain of jumps, each of which pushes the next out of reach, is still growing by now. */
const lastPassToPickShortest = 20;

const mendedByMoving = ["out-of-range", "bad-value"];

const movers = /^\.(org|space|align)$/i;

export function layOut(program: Program, diagnostics: Diagnostics): Layout {
  const passes = new Passes(program);
  for (let pass = 1; ; pass++) {
    // What looks wrong while addresses still move may be right in the end.
    const provisional = new Diagnostics();
    const moved = passes.place(provisional);
    const evaluator = passes.evaluator(provisional);
    const grew = passes.measure(evaluator, provisional);
    // The first pass saw the labels before anything had a size, so it may have picked forms that are too long.
    if (pass === 1) passes.resizeShortForms((size) => Math.min(size, 1));
    if (pass === lastPassToPickShortest && grew) passes.resizeShortForms((_, name) => longestOf(name));
    if (moved && pass >= passLimit) {
      diagnostics.error(
        moved.span,
        "unsettled",
        `the address of '${moved.name}' depends on itself and never settles`,
      );
    } else if ((moved || grew) && !passes.isAbandoned) continue;
    provisional.all.forEach((diagnostic) => diagnostics.add(diagnostic));
    const { placements, addresses, isAbandoned } = passes;
    return { placements: [...placements.values()], addresses, evaluator, isTooLarge: isAbandoned };
  }
}

class Passes {
  readonly addresses = new Map<Label, number>();
  readonly placements = new Map<CommandItem, Placement>();
  /** Those whose bytes may still change. */
  private unsettled: Placement[];
  private readonly equates: readonly Equate[];
  /** The mistakes that no other addresses would mend. */
  private readonly lasting = new Diagnostics();
  private totalBytes = 0;

  constructor(private readonly program: Program) {
    this.equates = inOrderOfNeed(program.equates);
    for (const item of program.items) {
      if (item.kind === "command")
        this.placements.set(item, {
          item,
          address: 0,
          size: instructionsByName.get(item.command.name.text.toUpperCase())?.length ?? 0,
        });
    }
    this.unsettled = [...this.placements.values()].filter(({ item }) => !movers.test(item.command.name.text));
  }

  get isAbandoned(): boolean {
    return this.totalBytes > dataLimitBytes || this.lasting.isOverwhelmed;
  }

  /** Walks the program with the sizes as they are. Gives a label that moved, if any did. */
  place(diagnostics: Diagnostics): Label | undefined {
    let here = defaultOrigin;
    let moved: Label | undefined;
    let evaluator = new Evaluator(this.addresses);
    for (const item of this.program.items) {
      if (item.kind === "label" && this.addresses.get(item) !== here) {
        this.addresses.set(item, here);
        moved ??= item;
        evaluator = new Evaluator(this.addresses);
      }
      const placement = item.kind === "command" && this.placements.get(item);
      if (!placement) continue;
      placement.address = here;
      if (movers.test(placement.item.command.name.text)) this.encode(placement, evaluator, diagnostics);
      here = placement.contribution?.kind === "move" ? placement.contribution.to : here + placement.size;
    }
    return moved;
  }

  /** Works the equates out in order, so that a long chain of them needs no deep recursion. */
  evaluator(diagnostics: Diagnostics): Evaluator {
    const evaluator = new Evaluator(this.addresses);
    for (const equate of this.equates) reporting(diagnostics, () => evaluator.valueOf(equate));
    return evaluator;
  }

  /** Encodes the commands at the addresses as they are. Says whether any grew. */
  measure(evaluator: Evaluator, diagnostics: Diagnostics): boolean {
    let grew = false;
    for (const placement of this.unsettled) {
      this.encode(placement, evaluator, diagnostics);
      const { contribution } = placement;
      const size =
        contribution && "bytes" in contribution && contribution.at === undefined
          ? contribution.bytes.length
          : 0;
      grew ||= size > placement.size;
      if (contribution?.kind === "data") this.totalBytes += Math.max(size - placement.size, 0);
      if (this.totalBytes > dataLimitBytes) diagnostics.error(placement.item.origin, "limit", tooMuchData);
      if (this.isAbandoned) return false;
      placement.size = Math.max(placement.size, size);
    }
    this.unsettled = this.unsettled.filter(
      ({ item, contribution }) => !contribution || dependsOnAddresses(item),
    );
    return grew;
  }

  resizeShortForms(sizeFor: (size: number, name: string) => number): void {
    for (const placement of this.unsettled) {
      const name = placement.item.command.name.text.toUpperCase();
      if (shortForms.has(name)) placement.size = sizeFor(placement.size, name);
    }
  }

  private encode(placement: Placement, evaluator: Evaluator, diagnostics: Diagnostics): void {
    const { item, address, size } = placement;
    const operands = new Operands(item.command, evaluator, { scope: item.scope, here: address });
    placement.contribution = reporting(diagnostics, () => {
      try {
        return contributionOf(operands, size, this.program.macros.keys());
      } catch (error) {
        if (!(error instanceof SourceError)) throw error;
        const mayBeMended = mendedByMoving.includes(error.code) && dependsOnAddresses(item);
        if (!mayBeMended) this.lasting.error(item.origin, error.code, error.message);
        throw whereMendable(error, item);
      }
    });
  }
}

/** Nobody can mend the library, and a macro that suits most operands is not at fault for the odd one. */
function whereMendable(error: SourceError, { command, origin, through }: CommandItem): SourceError {
  const { span, code } = error;
  // A suggestion would be for text that the reader cannot change.
  const [message] = error.message.split("; did you mean");
  const isOwnLine = span.file === command.span.file && touches(command.span, span.start);
  const dependsOnUse = origin !== command.span && (code === "operands" || code === "out-of-range");
  if (!through || !isOwnLine || !(isBuiltIn(span.file) || dependsOnUse)) return error;
  const { file, line } = placeOf(span);
  return new SourceError(
    through,
    code,
    `in '${textOf(command.span)}' at ${basename(file)}:${line}: ${message}`,
  );
}

function dependsOnAddresses({ command, scope }: CommandItem): boolean {
  if (/^(J|CALL)/i.test(command.name.text)) return true;
  return command.operands
    .flatMap(partsOf)
    .some((part) => part.kind === "here" || (part.kind === "name" && scope.find(part.name)));
}
