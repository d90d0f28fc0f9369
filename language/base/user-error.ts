/**
 * A fault that the person using Tarragon can mend: a file that is not there, a name that means nothing, a limit
 * passed. Its message names the place and the cause and is shown as it is. Any other error is a bug of ours.
 */
export class UserError extends Error {
  override readonly name: string = "UserError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const systemReasons: Record<string, string> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EEXIST: "it already exists",
  EFBIG: "it would be larger than this system allows",
  EIO: "the disk reported an error",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of its path is not a folder",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
};

/** The code of an operating system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** Why the operating system refused, in words that can follow "cannot read FILE: ". */
export function reasonOf(error: unknown): string {
  return systemReasons[systemCodeOf(error) ?? ""] ?? messageOf(error);
}

/** The result of `work`, or undefined if that throws a `UserError`. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
