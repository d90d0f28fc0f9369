import { damageRepeatedly } from "./damage";
import { scratchFolder } from "./support";

suite("a real volume whose files are damaged, at length", () => {
  const scratch = scratchFolder();

  test("it opens, or is refused in words and left as it is", async () => {
    console.log(`      ${JSON.stringify(await damageRepeatedly(scratch(), 2500))}`);
  });
});
