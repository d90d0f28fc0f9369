// prettier-ignore
export const reservedWords = [
  "ABS", "ALL", "AND", "ANY", "APPLY", "ARRAY", "BASE", "BEGIN", "BROADCAST", "CEDAR", "CHECKED", "CODE",
  "COMPUTED", "CONS", "CONTINUE", "DECREASING", "DEFINITIONS", "DEPENDENT", "DESCRIPTOR", "DIRECTORY", "DO",
  "ELSE", "ENABLE", "END", "ENDCASE", "ENDLOOP", "ENTRY", "ERROR", "EXIT", "EXITS", "EXPORTS", "FINISHED",
  "FIRST", "FOR", "FORK", "FRAME", "FREE", "FROM", "GO", "GOTO", "IF", "IMPORTS", "IN", "INLINE", "INTERNAL",
  "ISTYPE", "JOIN", "LAST", "LENGTH", "LIST", "LOCKS", "LONG", "LOOP", "LOOPHOLE", "MACHINE", "MAX", "MIN",
  "MOD", "MONITOR", "MONITORED", "NARROW", "NEW", "NIL", "NOT", "NOTIFY", "NULL", "OF", "OPEN", "OR", "ORD",
  "ORDERED", "OVERLAID", "PACKED", "PAINTED", "POINTER", "PORT", "PRED", "PRIVATE", "PROC", "PROCEDURE",
  "PROCESS", "PROGRAM", "PUBLIC", "READONLY", "RECORD", "REF", "REJECT", "RELATIVE", "REPEAT", "RESTART",
  "RESUME", "RETRY", "RETURN", "RETURNS", "SAFE", "SELECT", "SEQUENCE", "SHARES", "SIGNAL", "SIZE", "START",
  "STOP", "SUCC", "THEN", "THROUGH", "TO", "TRASH", "TRUSTED", "TYPE", "UNCHECKED", "UNCOUNTED", "UNSAFE",
  "UNTIL", "USING", "VAL", "VAR", "WAIT", "WHILE", "WITH", "ZONE",
] as const;

// prettier-ignore
export const configurationWords = [
  "ALL", "BEGIN", "CODE", "CONFIG", "CONFIGURATION", "CONTROL", "DIRECTORY", "DYNAMIC", "END", "EXPORTS",
  "FRAME", "FROM", "IMPORTS", "LINKS", "PACK", "PLUS", "REQUESTS", "STATIC", "THEN",
] as const;

// prettier-ignore
export const symbols = [
  "←", "↑", "*", "**", "/", "+", "-", "~", "~~", "#", "=", "<", "<=", ">", ">=", "=>", ",", ";", ":", ".", "..",
  "@", "!", "|", "(", ")", "[", "]", "{", "}",
] as const;

export type Keyword = (typeof reservedWords)[number] | (typeof configurationWords)[number];
export type Punctuation = (typeof symbols)[number];

/** A keyword or symbol is its own kind, in its usual spelling: the kind of `_` is `←`. */
export type TokenKind =
  | Keyword
  | Punctuation
  | "name"
  | "number"
  | "character"
  | "string"
  | "atom"
  | "unclosedString"
  | "unclosedComment"
  | "strayCharacter"
  | "endOfFile";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Whether no token comes before it on its line. */
  readonly startsLine: boolean;
  /** The width of the white space that begins its line. Only recovery from errors looks at layout. */
  readonly indentation: number;
}

export function kinds(...members: TokenKind[]): ReadonlySet<TokenKind> {
  return new Set(members);
}

/** The brackets that hold statements or arms, each with its closer. */
export const blockBrackets: ReadonlyMap<TokenKind, TokenKind> = new Map([
  ["{", "}"],
  ["BEGIN", "END"],
  ["DO", "ENDLOOP"],
  ["SELECT", "ENDCASE"],
]);

export const blockClosers = kinds(...blockBrackets.values());
