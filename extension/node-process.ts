/** Makes `process.execPath` behave as Node. On the desktop it is Electron, and the user may have no other Node. */
export const asNode = { ELECTRON_RUN_AS_NODE: "1" } as const;
