/** The part of the client that needs nothing of Node, and so can be bundled for a webview. */
export { describePoint } from "../machines/point";
export { grouped } from "../../language/base/counting";
export { describeTime, isRealTime } from "../machines/time";
export { messageOf } from "../../language/base/user-error";
export { Caller } from "../protocol/caller";
