export { readWorkload } from "../../../language/alpine/read";
export type { Workload } from "../../../language/alpine/workload";
export { crashTest, type CrashTestOptions, type CrashTestReport } from "./crashtest/crash-test";
export type { LogPicture, PicturedRecord } from "../pictures";
export { alpineKind } from "./kind";
