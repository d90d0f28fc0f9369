/** How a table of methods is written, and how a call finds its method. */
import * as v from "valibot";
import { UserError } from "../../language/base/user-error";
import type { Methods } from "./protocol";

/** A call that is being answered. */
export interface Call<Part> {
  /** Aborts when the caller cancels, or goes away. */
  readonly signal: AbortSignal;
  /** Whether the caller has yet to take the parts that it was sent. */
  readonly isBehind: boolean;
  /** Sends a part at once, and returns when another may follow. */
  send(part: Part): Promise<void>;
}

export type Answerer = (method: string, params: unknown, call: Call<unknown>) => Promise<unknown>;

/** For each method, the schema of its parameters and the function that answers it. */
export type Handlers<Table extends Methods<Table>> = {
  readonly [Name in keyof Table]: readonly [
    schema: v.GenericSchema<unknown, Table[Name]["params"]>,
    answer: (
      params: Table[Name]["params"],
      call: Call<Table[Name]["part"]>,
    ) => Table[Name]["result"] | Promise<Table[Name]["result"]>,
  ];
};

export function answerFrom<Table extends Methods<Table>>(
  handlers: Handlers<Table>,
  otherwise = refuse,
): Answerer {
  return async (method, params, call) => {
    if (!Object.hasOwn(handlers, method)) return otherwise(method, params, call);
    const [schema, answer] = handlers[method as keyof Table];
    return answer(checked(method, schema, params), call);
  };
}

const refuse: Answerer = async (method) => {
  throw new UserError(`there is no method '${method}'`);
};

export function checked<Params>(
  method: string,
  schema: v.GenericSchema<unknown, Params>,
  params: unknown,
): Params {
  const parsed = v.safeParse(schema, params, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const name = v.getDotPath(issue) ?? "parameter";
  if (issue.received === "undefined") throw new UserError(`${method} needs a ${name}`);
  throw new UserError(`${method} was given a wrong ${name}: ${issue.message}`);
}
