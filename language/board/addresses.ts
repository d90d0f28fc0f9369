import { hex } from "../dragon/architecture";
import type { BoardDocument, Path } from "./document";

interface Claim {
  readonly owner: string;
  readonly first: number;
  readonly last: number;
}

/** The addresses of one bus, each of which may have one owner. */
export class AddressSpace {
  constructor(
    private readonly document: BoardDocument,
    private readonly claims: Claim[] = [],
  ) {}

  /** False, and reported, if the range overlaps another. */
  claim(claim: Claim, path: Path): boolean {
    const other = this.claims.find(({ first, last }) => first <= claim.last && claim.first <= last);
    if (other)
      this.document.error(path, "addresses-overlap", `${describe(claim)} overlaps ${describe(other)}`);
    else this.claims.push(claim);
    return !other;
  }
}

function describe({ owner, first, last }: Claim): string {
  return `${owner} (${first === last ? hex(first) : `${hex(first)} to ${hex(last)}`})`;
}
