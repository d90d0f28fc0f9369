/**
 * Gives every label an address. Sizes depend on addresses (a far jump is longer) and addresses on sizes, so the
 * two are worked out in turn, from the smallest sizes up, until neither changes.
 */
import { Diagnostics } from "../source/diagnostics";
import { defaultOrigin } from "./architecture";
import { contributionOf, type Contribution } from "./commands";
import { Evaluator } from "./evaluator";
import type { CommandItem, Program } from "./expander";
import { partsOf } from "./expressions";
import { instructionsByName } from "./instructions";
import { shortForms } from "./mnemonics";
import { Operands } from "./operands";
import { reporting } from "./parser";
import type { Label } from "./scope";

export interface Placement {
  readonly item: CommandItem;
  address: number;
  size: number;
  /** Undefined if the command has a mistake. */
  contribution?: Contribution;
}

export interface Layout {
  readonly placements: readonly Placement[];
  readonly addresses: ReadonlyMap<Label, number>;
  readonly evaluator: Evaluator;
}

export const passLimit = 100;

const movers = /^\.(org|space|align)$/i;

export function layOut(program: Program, diagnostics: Diagnostics): Layout {
  const passes = new Passes(program);
  for (let pass = 1; ; pass++) {
    // What looks wrong while addresses still move may be right in the end.
    const provisional = new Diagnostics();
    const moved = passes.place(provisional);
    const evaluator = passes.evaluator(provisional);
    const grew = passes.measure(evaluator, provisional);
    if (pass === 1) passes.shrinkShortForms();
    if (moved && pass === passLimit) {
      diagnostics.error(
        moved.span,
        "unsettled",
        `the address of '${moved.name}' depends on itself and never settles`,
      );
    } else if (moved || grew) continue;
    provisional.all.forEach((diagnostic) => diagnostics.add(diagnostic));
    return { placements: [...passes.placements.values()], addresses: passes.addresses, evaluator };
  }
}

class Passes {
  readonly addresses = new Map<Label, number>();
  readonly placements = new Map<CommandItem, Placement>();
  /** Those whose bytes may still change. */
  private unsettled: Placement[];

  constructor(private readonly program: Program) {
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
    for (const equate of this.program.equates) reporting(diagnostics, () => evaluator.valueOf(equate));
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
      placement.size = Math.max(placement.size, size);
    }
    this.unsettled = this.unsettled.filter(mayChange);
    return grew;
  }

  /** The first pass saw the labels before anything had a size, so it may have picked forms that are too long. */
  shrinkShortForms(): void {
    for (const placement of this.unsettled) {
      if (shortForms.has(placement.item.command.name.text.toUpperCase()))
        placement.size = Math.min(placement.size, 1);
    }
  }

  private encode(placement: Placement, evaluator: Evaluator, diagnostics: Diagnostics): void {
    const { item, address, size } = placement;
    const operands = new Operands(item.command, evaluator, { scope: item.scope, here: address });
    placement.contribution = reporting(diagnostics, () =>
      contributionOf(operands, size, this.program.macros.keys()),
    );
  }
}

function mayChange({ item: { command, scope }, contribution }: Placement): boolean {
  if (!contribution || /^(J|CALL)/i.test(command.name.text)) return true;
  return command.operands
    .flatMap(partsOf)
    .some((part) => part.kind === "here" || (part.kind === "name" && scope.find(part.name)));
}
