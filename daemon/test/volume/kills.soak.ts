import { killRepeatedly } from "./kills";
import { scratchFolder } from "./support";

suite("a real volume whose process is killed, at length", () => {
  const scratch = scratchFolder();

  test("200 kills lose no acknowledged commit", async () => {
    console.log(`      ${await killRepeatedly(scratch(), 200)} commits were acknowledged`);
  });
});
