import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { type Run, UserError } from "../client/index";
import type { Editor } from "./editor";
import type { Sources } from "./sources";

const mostBytesAtOnce = 2 ** 24;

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
    const wanted = Math.min(count, mostBytesAtOnce);
    const bytes = await this.bytesAt(address, wanted);
    return {
      address: referenceTo(address),
      data: bytes.toString("base64"),
      unreadableBytes: wanted - bytes.length,
    };
  }

  /** The daemon gives a long stretch in parts. Fewer bytes come only where the memory ends. */
  private async bytesAt(address: number, count: number): Promise<Buffer> {
    const parts: Uint8Array[] = [];
    let done = 0;
    do {
      const part = await this.run.call("memory", { address: address + done, length: count - done });
      if (part.length === 0) break;
      parts.push(part);
      done += part.length;
    } while (done < count);
    return Buffer.concat(parts);
  }

  async disassemble(request: Dap.DisassembleArguments): Promise<Dap.DisassembledInstruction[]> {
    const { memoryReference, offset, instructionOffset = 0, instructionCount } = request;
    const origin = addressOf(memoryReference, offset);
    const instructions = await this.run.call("disassemble", {
      address: origin,
      offset: instructionOffset,
      count: instructionCount,
    });
    return Promise.all(
      instructions.map(async ({ address, bytes, text, label, place }) => {
        // The machine's addresses wrap round, and an editor's do not.
        const unwrapped = origin + ((address - origin) | 0);
        if (unwrapped !== address)
          return { address: String(unwrapped), instruction: "", presentationHint: "invalid" };
        const where = place && (await this.sources.locationOf(place));
        return {
          address: referenceTo(address),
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
