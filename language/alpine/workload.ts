// A workload as plain data. Streams store it, so it is declared as a schema and its form is kept for ever.
import * as v from "valibot";
import {
  cachePagesRange,
  greatestSeed,
  leaderTextLimitBytes,
  logPagesRange,
  nameLimitBytes,
  pageBytes,
  statementLimit,
  workloadFileLimitPages,
} from "./limits";
import { lockModes } from "./lock-modes";

export const safeguards = ["force", "checksums", "undo"] as const;
export type Safeguard = (typeof safeguards)[number];

const between = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const textOf = (limitBytes: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxBytes(limitBytes));

const pages = between(0, workloadFileLimitPages);
const text = textOf(pageBytes);
/** 0 for a statement that is not from the file. */
const line = between(0, Number.MAX_SAFE_INTEGER);
const ofTransaction = { line, transaction: textOf(nameLimitBytes) };
const ofFile = { line, file: textOf(nameLimitBytes) };
const ofBoth = { ...ofTransaction, ...ofFile };

export const seedSchema = between(0, greatestSeed);

export const statementSchema = v.variant("kind", [
  v.object({ kind: v.picklist(["begin", "prepare", "commit", "abort"]), ...ofTransaction }),
  v.object({ kind: v.picklist(["create", "resize"]), ...ofBoth, pages }),
  v.object({ kind: v.literal("delete"), ...ofBoth }),
  v.object({ kind: v.literal("lock"), ...ofBoth, mode: v.picklist(lockModes) }),
  v.object({ kind: v.literal("read"), ...ofBoth, page: pages }),
  v.object({ kind: v.literal("write"), ...ofBoth, page: pages, text }),
  v.object({ kind: v.literal("leader"), ...ofBoth, text: textOf(leaderTextLimitBytes) }),
  v.object({ kind: v.picklist(["checkpoint", "recover"]), line }),
  v.object({ kind: v.literal("crash"), line, seed: v.optional(seedSchema) }),
  v.object({ kind: v.literal("expectPage"), ...ofFile, page: pages, text }),
  v.object({ kind: v.literal("expectSize"), ...ofFile, pages }),
  v.object({ kind: v.literal("expectLeader"), ...ofFile, text }),
  v.object({ kind: v.literal("expectAbsent"), ...ofFile }),
]);

export const workloadSchema = v.object({
  file: v.string(),
  logPages: between(logPagesRange.least, logPagesRange.most),
  cachePages: between(cachePagesRange.least, cachePagesRange.most),
  disabled: v.array(v.picklist(safeguards)),
  /** Whether a run follows commits that are not yet durable. That is part of its digest, so older streams lack it. */
  notesLostCommits: v.optional(v.boolean()),
  statements: v.pipe(v.array(statementSchema), v.maxLength(statementLimit)),
});

export type Statement = v.InferOutput<typeof statementSchema>;
export type TransactionStatement = Extract<Statement, { transaction: string }>;
export type FileStatement = Extract<TransactionStatement, { file: string }>;
export type Expectation = Extract<Statement, { kind: `expect${string}` }>;
export type Workload = v.InferOutput<typeof workloadSchema>;
