import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { type Run, UserError } from "../client/index";
import type { Editor } from "./editor";
import type { Sources } from "./sources";

export function referenceTo(address: number): string {
  return `0x${address.toString(16).toUpperCase().padStart(8, "0")}`;
}

function addressOf(reference: string, offset = 0): number {
  const address = Number(reference) + offset;
  if (!Number.isSafeInteger(address)) throw new UserError(`'${reference}' is not an address`);
  return address;
}

/** The editor's views of memory, as bytes and as instructions. */
export class MemoryViews {
  /** For each reference that has been read, the offsets that were. */
  private readonly viewed = new Map<string, { start: number; end: number }>();

  constructor(
    private readonly run: Run,
    private readonly sources: Sources,
    private readonly editor: Editor,
  ) {}

  async read({
    memoryReference,
    offset = 0,
    count,
  }: Dap.ReadMemoryArguments): Promise<Dap.ReadMemoryResponse["body"]> {
    const address = addressOf(memoryReference, offset);
    if (address < 0) return { address: String(address), unreadableBytes: Math.min(count, -address) };
    const { start = offset, end = offset } = this.viewed.get(memoryReference) ?? {};
    this.viewed.set(memoryReference, { start: Math.min(start, offset), end: Math.max(end, offset + count) });
    const bytes = await this.run.call("memory", { address, length: count });
    return {
      address: referenceTo(address),
      data: Buffer.from(bytes).toString("base64"),
      unreadableBytes: count - bytes.length,
    };
  }

  async disassemble(request: Dap.DisassembleArguments): Promise<Dap.DisassembledInstruction[]> {
    const { memoryReference, offset, instructionOffset = 0, instructionCount } = request;
    const address = addressOf(memoryReference, offset);
    const instructions = await this.run.call("disassemble", {
      address,
      offset: instructionOffset,
      count: instructionCount,
    });
    return Promise.all(
      instructions.map(async ({ address, bytes, text, label, place }) => {
        const where = place && (await this.sources.locationOf(place));
        return {
          address: address < 0 ? String(address) : referenceTo(address),
          instructionBytes: Buffer.from(bytes)
            .toString("hex")
            .replace(/..(?!$)/g, "$& "),
          instruction: text,
          symbol: label,
          location: where?.source,
          line: where?.line,
        };
      }),
    );
  }

  /** An editor keeps what it has read until it is told otherwise. */
  refresh(): void {
    if (!this.editor.abilities.supportsMemoryEvent) return;
    for (const [memoryReference, { start, end }] of this.viewed) {
      this.editor.send("memory", { memoryReference, offset: start, count: end - start });
    }
  }
}
