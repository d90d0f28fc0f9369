/** What the method `picture` answers on each machine. Types alone pass this way: no client holds a machine's code. */
export type { LogPicture, PicturedRecord } from "../machines/alpine/inspect/picture";
export type { CircuitPicture, PictureNode, PictureTransistor } from "../machines/circuit/debug/picture";
export type { RingFrame, RingPicture } from "../machines/dragon/inspector/picture";
