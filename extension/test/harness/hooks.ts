// For mocha's --require.
import { server } from "./server";

export const mochaHooks = {
  beforeAll() {
    // The first run installs VS Code.
    this.timeout(600_000);
    return server.start();
  },
  afterAll: () => server.stop(),
};
