import { resolve } from "node:path";
import envPaths from "env-paths";

/** The home that is used unless a caller names another. */
export function homeFolder(): string {
  // On Linux, the folder for logs is the one for state: XDG_STATE_HOME.
  const standard = envPaths("tarragon", { suffix: "" })[process.platform === "linux" ? "log" : "data"];
  return resolve(process.env.TARRAGON_HOME || standard);
}
