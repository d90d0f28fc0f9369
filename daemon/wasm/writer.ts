/** Bytes in WebAssembly's binary format, with the labels that are open at the place being written. */
export class Writer {
  private buffer = new Uint8Array(256);
  private length = 0;
  private readonly labels: (string | undefined)[] = [];

  get written(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): this {
    this.makeRoom(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.makeRoom(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  /** LEB128: seven bits to a byte, the lowest first, with the top bit set on all bytes but the last. */
  unsigned(value: number): this {
    let rest = value >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  signed32(value: number): this {
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest & 0x7f);
  }

  signed64(value: bigint): this {
    let rest = BigInt.asIntN(64, value);
    for (; rest < -0x40n || rest >= 0x40n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    return this.signed32(Number(rest));
  }

  name(text: string): this {
    return this.sized((inner) => inner.bytes(new TextEncoder().encode(text)));
  }

  vector<Item>(items: readonly Item[], write: (item: Item) => void): this {
    this.unsigned(items.length);
    for (const item of items) write(item);
    return this;
  }

  /** Whatever `write` writes, after its length in bytes. */
  sized(write: (inner: Writer) => void): this {
    const inner = new Writer();
    write(inner);
    return this.unsigned(inner.length).bytes(inner.written);
  }

  /** Starts a block, a loop or an if. */
  open(opcode: number, typeCode: number, label?: string): this {
    this.labels.push(label);
    return this.byte(opcode).byte(typeCode);
  }

  close(): this {
    this.labels.pop();
    return this.byte(0x0b);
  }

  /** A branch names its target by how many blocks out it is. The innermost of that name is meant. */
  label(name: string): this {
    const index = this.labels.lastIndexOf(name);
    if (index < 0) throw new Error(`no enclosing block or loop has the label '${name}'`);
    return this.unsigned(this.labels.length - 1 - index);
  }

  private makeRoom(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
