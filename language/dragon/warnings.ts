/** What assembles, but will hardly do what was meant. */
import { Diagnostics } from "../source/diagnostics";
import { isBuiltIn } from "../source/loader";
import { textOf } from "../source/source-file";
import { hex, ioAddresses } from "./architecture";
import { instructionTypes, lengthOf, operandAt, type InstructionType } from "./instructions";
import type { Layout, Placement } from "./layout";
import { reporting } from "../source/source-error";
import type { Scope } from "./scope";

const leavers = /^(JB|JDB|JQB|JSR|JSD|RET|RETN|RETK|XOP000)$/;
const returns = /^RET/;

export function warnOfSlips(layout: Layout, diagnostics: Diagnostics): void {
  const inspection = new Inspection(layout, diagnostics);
  // A line with a mistake has no bytes, and the code before it would seem to run on.
  const isWhole = !diagnostics.hasErrors;
  layout.placements.forEach(({ item }, index) => {
    if (isBuiltIn(item.origin.file)) return;
    inspection.checkAlignment(index);
    inspection.checkIo(index);
    inspection.checkWordAddress(index);
    if (isWhole) inspection.checkFrame(index);
    if (isWhole) inspection.checkRunningOn(index);
  });
}

class Inspection {
  private readonly placements: readonly Placement[];
  /** The last line of code in each procedure. */
  private readonly lastOf = new Map<Scope, Placement>();
  private readonly returning = new Set<Scope>();
  private readonly used = new Set<Scope>();
  private readonly called = new Set<Scope>();
  /** The procedures that set L, and those that have been warned of not doing so. */
  private readonly framed = new Set<Scope>();

  constructor(
    private readonly layout: Layout,
    private readonly diagnostics: Diagnostics,
  ) {
    this.placements = layout.placements;
    for (const placement of this.placements) {
      const { procedure } = placement.item;
      const named = procedureNamedBy(placement);
      if (named) this.used.add(named);
      if (named && isCall(placement)) this.called.add(named);
      if (!procedure || placement.size === 0) continue;
      if (/^ALS?$/.test(typeOf(placement)?.name ?? "")) this.framed.add(procedure);
      this.lastOf.set(procedure, placement);
      if (returns.test(typeOf(placement)?.name ?? "")) this.returning.add(procedure);
    }
  }

  checkAlignment(index: number): void {
    const { item, address } = this.placements[index];
    const isWord = (at: number): boolean => nameOf(this.placements[at]) === ".WORD";
    if (address % 4 === 0 || !isWord(index) || isWord(index - 1)) return;
    const message = `${hex(address)} is not on a word boundary, so no load can read this whole; put .align 4 before it`;
    this.diagnostics.warning(item.origin, "unaligned-word", message);
  }

  /** A single operand is both bytes, so `IOD 17` is the command 17 to address 0. */
  checkIo(index: number): void {
    const placement = this.placements[index];
    const { command, origin } = placement.item;
    const type = typeOf(placement);
    if (type?.literal !== "io" || type.name === "IODA" || command.operands.length !== 1) return;
    const operand = operandOf(placement);
    if (operand < ioAddresses.character || operand > 255) return;
    const written = `${command.name.text} ${textOf(command.operands[0].span)}`;
    const message = `this goes to IO address 0; add a command: '${written}, 0' reads, and '${written}, 1' writes`;
    this.diagnostics.warning(origin, "io-command", message);
  }

  /** `LC table` and then a load or store that takes its address from the top of the stack. */
  checkWordAddress(index: number): void {
    const placement = this.placements[index];
    const next = this.placements.at(index + 1);
    if (!/^(RB|RSB|WB)$/.test(nameOf(next)) || !/^(LC|LIQB)$/.test(nameOf(placement))) return;
    const { command, scope, origin } = placement.item;
    const [operand] = command.operands;
    const site = { scope, here: placement.address };
    const value = operand && reporting(new Diagnostics(), () => this.layout.evaluator.number(operand, site));
    if (value?.labels !== 1) return;
    const text = operand.kind === "name" ? operand.name : `(${textOf(operand.span)})`;
    const message = `a label is a byte address, but ${nameOf(next)} takes a word address; write ${text} / 4`;
    this.diagnostics.warning(origin === command.span ? operand.span : origin, "byte-address", message);
  }

  /** RETN is for a procedure that shares its caller's frame, and `start` finds an empty one ready. */
  checkFrame(index: number): void {
    const placement = this.placements[index];
    const { procedure, origin } = placement.item;
    if (!procedure || procedure.prefix === "start." || typeOf(placement)?.name !== "RET") return;
    if (!this.called.has(procedure) || this.framed.has(procedure)) return;
    this.framed.add(procedure);
    const message =
      `'${procedure.prefix.slice(0, -1)}' has no ALS, so RET and LOCAL work on its caller's frame; ` +
      "begin it with ALS 1 for no argument, ALS 0 for one, or ALS -1 for two";
    this.diagnostics.warning(origin, "no-frame", message);
  }

  checkRunningOn(index: number): void {
    const placement = this.placements[index];
    const fate = this.goesOn(placement) ? this.fateAfter(index) : undefined;
    if (fate) this.diagnostics.warning(placement.item.origin, "runs-on", `after this, ${fate}`);
  }

  private fateAfter(index: number): string | undefined {
    const placement = this.placements[index];
    const { procedure } = placement.item;
    const next = this.successorOf(index);
    // A `start` that nothing calls may run off its end into empty memory, which is one way to halt.
    const mustEnd = procedure && (this.used.has(procedure) || (next && procedure.prefix === "start."));
    if (mustEnd && this.lastOf.get(procedure) === placement)
      return `'${procedure.prefix.slice(0, -1)}' runs on past its .endproc; end it with RET, J or HALT`;
    if (next && isBuiltIn(next.item.origin.file))
      return "the program runs on into the library; end it with HALT";
    // Single bytes may be instructions that were written as numbers, and a callee may read what follows its call.
    const isData = /^\.(WORD|ASCII)$/.test(nameOf(next)) && !isCall(placement);
    return isData ? "the program runs on into data; end it with HALT, RET or J" : undefined;
  }

  /** What lies just after it, unless that is a zero, which halts. */
  private successorOf(index: number): Placement | undefined {
    const { address, size } = this.placements[index];
    let at = index + 1;
    while (this.placements[at]?.size === 0) at++;
    const next = this.placements.at(at);
    return next?.address === address + size && bytesOf(next)[0] !== 0 ? next : undefined;
  }

  /** False too where that is not known: a kernel, an Xop's handler or a callee may never come back. */
  private goesOn(placement: Placement): boolean {
    const type = typeOf(placement);
    if (!type || leavers.test(type.name) || type.name === "KFC" || type.family === "XOP") return false;
    if (type.literal === "io") {
      const address = operandOf(placement) >> 8;
      return type.name !== "IODA" && address !== ioAddresses.halt && address !== ioAddresses.reset;
    }
    if (!isCall(placement)) return true;
    const callee = procedureNamedBy(placement);
    return callee !== undefined && this.returning.has(callee);
  }
}

/** By its last operand, which is where a target stands. */
function procedureNamedBy({ item: { command, scope } }: Placement): Scope | undefined {
  const operand = command.operands.at(-1);
  const definition = operand?.kind === "name" ? scope.find(operand.name) : undefined;
  return definition?.kind === "label" ? definition.inner : undefined;
}

function nameOf(placement: Placement | undefined): string {
  return placement?.item.command.name.text.toUpperCase() ?? "";
}

function bytesOf({ contribution }: Placement): readonly number[] {
  return contribution && "bytes" in contribution && contribution.at === undefined ? contribution.bytes : [];
}

/** Of its first instruction, if it is code that stands in line. */
function typeOf(placement: Placement): InstructionType | undefined {
  return placement.contribution?.kind === "code" ? instructionTypes[bytesOf(placement)[0]] : undefined;
}

function operandOf(placement: Placement): number {
  const bytes = bytesOf(placement);
  return operandAt((at) => bytes[at], 0, lengthOf(bytes[0]));
}

function isCall(placement: Placement): boolean {
  return /^(DFC|LFC|SFCI?)$/.test(typeOf(placement)?.name ?? "");
}
